import { queueBackend } from '@uncorded/integrations/bullmq';
import { createRedisBackend } from 'bullmq';
import { afterAll, beforeAll } from 'vitest';
import { compareWithReference } from '../reference/compare.js';
import { application } from './bullmq-application.js';
import { themes } from './bullmq-steps.js';
import { startRedis } from './redis.js';

let redis;

beforeAll(async () => {
  redis = await startRedis();
});
afterAll(() => redis?.stop());

for (const [at, [title, step]] of Object.entries(themes).entries()) {
  compareWithReference(`BullMQ: ${title}`, {
    step,
    reference: ({ name, onEnd }) =>
      application(createRedisBackend, {
        connection: redis.connection,
        prefix: `${at}:${name}`,
        onEnd,
      }),
    ours({ dbs, name, onEnd }) {
      // Its calls cross a link, unless it is alone.
      const db = dbs.find((it) => it.quorum().leader !== it.id) ?? dbs[0];
      return application(queueBackend(db, { inMemory: true }), {
        connection: {},
        prefix: `${at}:${name}`,
        onEnd,
      });
    },
    needsVoters: true,
    stopsDate: true,
    tickMs: 1,
    shrinks: false,
    sequences: 6,
    length: 100,
  });
}
