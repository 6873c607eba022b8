// An application with a rate limit, on a member of its own or on Redis. Only `join` and `connect` differ.

import { createServer, type Server } from '@uncorded/node';
import { Redis } from 'ioredis';
import flexible from 'rate-limiter-flexible';
import { untilSeated } from '../atomic/seating.js';
import { LOOPBACK } from '../harness/ports.js';
import { serveCalls } from '../harness/remote.js';
import { perSecond } from '../harness/timing.js';
import { newKeys } from '../harness/workload.js';

const LIMIT = 20;
const WINDOW_MS = 600_000;
const CALLERS = 64;
const REQUESTS_PER_KEY = 10;

let db: Server;
let isAllowed: (key: string) => Promise<boolean>;

function rateOf(count: number, keys: string[], expected: boolean): Promise<number> {
  let next = 0;
  const caller = async () => {
    while (next < count) {
      if ((await isAllowed(keys[next++ % keys.length]!)) !== expected)
        throw new Error(`A request was ${expected ? 'refused' : 'allowed'}.`);
    }
  };
  return perSecond(count, () => Promise.all(Array.from({ length: CALLERS }, caller)));
}

const calls = {
  async join(join: string[], hasVoters: boolean) {
    const voters = hasVoters ? 3 : undefined;
    db = createServer({ host: LOOPBACK, port: 0, log: false, join, voters });
    const limiter = db.createLimiter('requests', { limit: LIMIT, window: WINDOW_MS });
    isAllowed = (key) => limiter.consume(key).then(({ allowed }) => allowed);
    await db.ready;
    return db.address!;
  },
  seated: () => untilSeated(db),
  connect(port: number) {
    const storeClient = new Redis(port, LOOPBACK, { enableAutoPipelining: true });
    const options = { storeClient, points: LIMIT, duration: WINDOW_MS / 1000 };
    const limiter = new flexible.RateLimiterRedis(options);
    const refused = (reason: unknown) => {
      if (reason instanceof Error) throw reason;
      return false;
    };
    isAllowed = (key) => limiter.consume(key).then(() => true, refused);
  },
  consumeRate: (count: number) => rateOf(count, newKeys(count / REQUESTS_PER_KEY), true),
  async floodRate(count: number) {
    const keys = newKeys(1);
    await rateOf(LIMIT, keys, true);
    return rateOf(count, keys, false);
  },
};

export type LimiterCalls = typeof calls;

serveCalls(calls);
