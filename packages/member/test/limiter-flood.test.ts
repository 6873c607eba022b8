import { expect, test } from 'vitest';
import { simulate } from './cluster.js';

const KEYS = 1_000_000;
const KEYS_AT_ONCE = 5000;
const window = 60_000;

test.for([undefined, { voters: 1 }])(
  'with %j, a million different keys leave nothing after their window',
  { tags: ['slow'], timeout: 600_000 },
  async (atomic) => {
    const { network, start } = await simulate();
    const db = start({ atomic });
    const limiter = db.createLimiter('addresses', { limit: 5, window });
    for (let first = 0; first < KEYS; first += KEYS_AT_ONCE) {
      const keys = Array.from({ length: KEYS_AT_ONCE }, (_, at) => `${first + at}`);
      await network.settle(Promise.all(keys.map((key) => limiter.consume(key))));
    }
    expect(db.stats().limiters.keys).toBe(KEYS);
    await network.run(window + 10_000);
    expect(db.stats()).toMatchObject({ limiters: { keys: 0, bytes: 0 }, store: { records: 0 } });
  },
);
