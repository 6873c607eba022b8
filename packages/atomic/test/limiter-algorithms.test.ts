import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decide } from '../src/limiters/requests.js';

const ALGORITHMS = ['sliding-window', 'fixed-window', 'token-bucket'];

/** One key, kept as either tier keeps it. */
function keyOf(rule) {
  let state;
  const held = (now) => (state?.[0] > now ? state : undefined);
  const run = (action, cost, now) => {
    const decision = decide(held(now), { ...rule, action, cost }, now);
    if (action !== 'get') state = decision.state;
    const [used, retryAfter] = decision.reading;
    return { used, retryAfter };
  };
  return { run, held, consume: (cost, now) => run('consume', cost, now) };
}

const runs = (limits, algorithms) =>
  fc.record({
    rule: fc.record({
      algorithm: fc.constantFrom(...algorithms),
      limit: limits,
      window: fc.integer({ min: 1, max: 3000 }),
    }),
    steps: fc.array(fc.tuple(fc.integer({ min: 1, max: 4 }), fc.nat(60)), {
      maxLength: 200,
      size: 'max',
    }),
  });

/** Calls `check` for each request, with those that were allowed before it. */
function forEachRequest(arbitrary, check) {
  const holds = fc.property(arbitrary, ({ rule, steps }) => {
    const key = keyOf(rule);
    const allowed = [];
    let now = 0;
    for (const [wanted, waitMs] of steps) {
      now += waitMs;
      const cost = Math.min(wanted, rule.limit);
      const usedSince = (time) =>
        allowed.reduce((sum, it) => sum + (it.now > time ? it.cost : 0), 0);
      const outcome = key.consume(cost, now);
      if (!check({ ...rule, ...outcome, key, cost, now, allowed, usedSince })) return false;
      if (outcome.retryAfter === 0) allowed.push({ now, cost });
    }
    return true;
  });
  expect(fc.check(holds, { seed: 1, numRuns: 200 }).counterexample).toBeNull();
}

const anyLimit = fc.integer({ min: 1, max: 150 });

test('a sliding window with a limit up to 32 allows just what fits the last window', () => {
  forEachRequest(runs(fc.integer({ min: 1, max: 32 }), ['sliding-window']), (it) => {
    return (it.retryAfter === 0) === it.usedSince(it.now - it.window) + it.cost <= it.limit;
  });
});

test('a larger one never allows more, is late by a slot at most, and keeps a short state', () => {
  forEachRequest(runs(fc.integer({ min: 33, max: 150 }), ['sliding-window']), (it) => {
    const fitsSince = (ms) => it.usedSince(it.now - ms) + it.cost <= it.limit;
    if (it.key.held(it.now).length > 2 * 34) return false;
    return it.retryAfter === 0 ? fitsSince(it.window) : !fitsSince(it.window + it.window / 32 + 1);
  });
});

test('a token bucket allows just what a burst and the steady rate cover, since any request', () => {
  forEachRequest(runs(anyLimit, ['token-bucket']), ({ limit, window, now, ...it }) => {
    const fits = it.allowed.every(
      (first) =>
        (it.usedSince(first.now - 1) + it.cost - limit) * window <= (now - first.now) * limit,
    );
    return fits === (it.retryAfter === 0);
  });
});

test('a refused cost is allowed after its retryAfter, and not a millisecond sooner', () => {
  forEachRequest(runs(anyLimit, ALGORITHMS), ({ key, cost, now, retryAfter, window }) => {
    const waitAt = (ms) => key.run('get', cost, now + ms).retryAfter;
    if (key.held(now + window)) return false;
    return retryAfter === 0 || (waitAt(retryAfter) === 0 && waitAt(retryAfter - 1) === 1);
  });
});

test('a fixed window starts with its first request', () => {
  const key = keyOf({ algorithm: 'fixed-window', limit: 2, window: 100 });
  const waits = [30, 129, 129, 130, 130, 131].map((now) => key.consume(1, now).retryAfter);
  expect(waits).toEqual([0, 0, 1, 0, 0, 99]);
});

test.each(ALGORITHMS)('a refund to a %s gives no credit', (algorithm) => {
  const key = keyOf({ algorithm, limit: 5, window: 100_000 });
  const costs = [-3, 2, 3, -4, -9, 5, 1];
  expect(costs.map((cost, now) => key.consume(cost, now).used)).toEqual([0, 2, 5, 1, 0, 5, 5]);
});

test.each(ALGORITHMS)('a %s goes on under another limit and window', (algorithm) => {
  const request = { action: 'consume', algorithm, cost: 4 };
  const { state } = decide(undefined, { ...request, limit: 4, window: 1000 }, 0);
  expect(decide(state, { ...request, limit: 9, window: 7000 }, 0).reading[0]).toBe(8);
  expect(
    decide(state, { ...request, cost: 1, limit: 2, window: 500 }, 0).reading[1],
  ).toBeGreaterThan(0);
});
