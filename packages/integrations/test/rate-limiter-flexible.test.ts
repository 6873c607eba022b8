import { rateLimiter } from '@uncorded/integrations/rate-limiter-flexible';
import fc from 'fast-check';
import { RateLimiterMemory, RateLimiterRes, RateLimiterUnion } from 'rate-limiter-flexible';
import { describe, expect, test } from 'vitest';
import { startInStep } from './limiter-clocks.js';
import { startMembers } from './members.js';

const calls = [
  ...Array(6).fill(['consume']),
  ['consume', 2],
  ['consume', 9],
  ['consume', 1, { customDuration: 40 }],
  ['penalty', 2],
  ['reward', 3],
  ['get'],
  ['delete'],
  ['block', 15],
  ['set', 0, 5],
];

/** The in-memory limiter says that a key which it has just blocked or set has no points, and is new. */
async function outcomeOf(name, promise) {
  const [{ status, value, reason = value }] = await Promise.allSettled([promise]);
  if (!(reason instanceof RateLimiterRes)) return { status, reason };
  const { isFirstInDuration, ...figures } = reason.toJSON();
  return {
    status,
    ...figures,
    isFirst: status === 'fulfilled' && name !== 'get' && isFirstInDuration,
  };
}

describe.each([{}, { voters: 3 }])('with %j', (member) => {
  test.each([
    { points: 4, duration: 10 },
    { points: 4, duration: 10, blockDuration: 25 },
    { points: 4, duration: 0 },
  ])('it answers as RateLimiterMemory does, for %j', async (options) => {
    const { dbs, advance, wait } = await startInStep(member);
    const reference = new RateLimiterMemory(options);
    const limiters = dbs.map((db) => rateLimiter(db, options));
    const step = fc.tuple(
      fc.nat(2),
      fc.constantFrom('ann', 7, 'k'.repeat(9000)),
      fc.constantFrom(...calls),
      fc.constantFrom(0, 0, 0, 730, 4070),
    );
    for (const [place, key, [name, ...args], waitMs] of fc.sample(step, {
      seed: 1,
      numRuns: 300,
    })) {
      await advance(waitMs);
      // It erases by a real timer, which has not run.
      for (const it of reference.dump().storage)
        if (it.expiresAt !== null && it.expiresAt <= Date.now()) await reference.delete(it.key);
      const call = (limiter) => outcomeOf(name, limiter[name](key, ...args));
      const expected = await call(reference);
      expect(await wait(call(limiters[place]))).toEqual(expected);
    }
  });

  test('exactly 20 of 600 requests at once pass, and the key is then blocked', async () => {
    const options = { points: 20, duration: 600, blockDuration: 3600 };
    const limiters = (await startMembers(member)).map((db) => rateLimiter(db, options));
    const outcomes = await Promise.allSettled(
      Array.from({ length: 600 }, (_, at) => limiters[at % 3].consume('ann')),
    );
    expect(outcomes.filter(({ value }) => value)).toHaveLength(20);
    expect(outcomes.filter(({ reason }) => reason instanceof RateLimiterRes)).toHaveLength(580);
    expect((await limiters[1].get('ann')).msBeforeNext).toBeGreaterThan(3_000_000);
  });
});

test("the library's insurance and its union take it", async () => {
  const [db] = await startMembers({}, 1);
  const options = { points: 1, duration: 600 };
  const union = new RateLimiterUnion(
    ...['a', 'b'].map((keyPrefix) => rateLimiter(db, { ...options, keyPrefix })),
  );
  expect(await union.consume('ann')).toMatchObject({
    a: { consumedPoints: 1 },
    b: { consumedPoints: 1 },
  });
  await db.close();
  await expect(rateLimiter(db, options).consume('ann')).rejects.toMatchObject({ code: 'CLOSED' });
  const insured = rateLimiter(db, { ...options, insuranceLimiter: new RateLimiterMemory(options) });
  expect(await insured.consume('ann')).toMatchObject({ consumedPoints: 1 });
});

test('a fraction of a point is refused, as on Redis', async () => {
  const [db] = await startMembers({}, 1);
  const limiter = rateLimiter(db, { points: 5, duration: 600 });
  await expect(limiter.consume('ann', 0.5)).rejects.toMatchObject({ code: 'INVALID_VALUE' });
  expect(await limiter.consume('ann', '2')).toMatchObject({ consumedPoints: 2 });
});
