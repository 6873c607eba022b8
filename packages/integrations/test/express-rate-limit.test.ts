import { rateLimitStore } from '@uncorded/integrations/express-rate-limit';
import express from 'express';
import { rateLimit } from 'express-rate-limit';
import { describe, expect, test, vi } from 'vitest';
import { serve, startMembers } from './members.js';

/** No test runs across the end of one. */
const windowMs = 2 ** 31 - 1;

async function startSites({ exact, ...options }) {
  const members = await startMembers(options);
  const stores = members.map((db) => rateLimitStore(db, { exact }));
  const siteOf = (store) =>
    serve(express().use(rateLimit({ store, windowMs, limit: 5 }), (_, response) => response.end()));
  const urls = await Promise.all(stores.map(siteOf));
  const spread = () => Promise.all(members.map((db) => db.flush({ peers: 'all' })));
  return { stores, spread, statusOf: async (turn) => (await fetch(urls[turn % 3])).status };
}

test.each([{ voters: 3 }, {}])('with %j, exactly 5 of a burst of 30 pass', async (options) => {
  const { statusOf } = await startSites(options);
  const statuses = await Promise.all(Array.from({ length: 30 }, (_, turn) => statusOf(turn)));
  expect(statuses.sort()).toEqual([...Array(5).fill(200), ...Array(25).fill(429)]);
});

describe.each([{ voters: 3 }, {}, { exact: false }])('with %j', (options) => {
  test('members share one count, which can be read, lowered and reset', async () => {
    const { stores, spread, statusOf } = await startSites(options);
    const statuses = [];
    while (statuses.length < 7) {
      statuses.push(await statusOf(statuses.length));
      await spread();
    }
    expect(statuses).toEqual([200, 200, 200, 200, 200, 429, 429]);
    await stores[0].decrement('127.0.0.1');
    await spread();
    expect(await stores[1].get('127.0.0.1')).toEqual({ totalHits: 6, resetTime: expect.any(Date) });
    await stores[1].resetKey('127.0.0.1');
    await spread();
    expect(await stores[2].get('127.0.0.1')).toBeUndefined();
  });

  test('whatever a keyGenerator gives is a key', async () => {
    const { stores, spread } = await startSites(options);
    const long = `x${'😀'.repeat(5000)}`;
    for (const key of [7, undefined, '', '__proto__', '::1', `${long}a`, `${long}b`]) {
      await stores[0].increment(key);
      await spread();
      expect(await stores[1].increment(key)).toMatchObject({ totalHits: 2 });
      await stores[1].decrement(key);
      expect(await stores[1].get(key)).toMatchObject({ totalHits: 1 });
      if (key !== `${long}a`) await stores[1].resetKey(key);
    }
  });

  test('a decrement with no hit gives no credit', async () => {
    const { stores } = await startSites(options);
    await stores[0].decrement('late');
    expect(await stores[0].increment('late')).toMatchObject({ totalHits: 1 });
  });
});

test.each([
  [{ voters: 1 }, (db, name) => db.createAtomicMap(name, { ttl: windowMs })],
  [{}, (db, name) => db.createCounters(name, { window: windowMs })],
])(
  'with %j, a count that 0.1 stored goes on, and new clients are in a limiter',
  async (options, open) => {
    const [db] = await startMembers(options, 1);
    await open(db, `rate-limit:${windowMs}`).increment('ann', 4);
    const store = rateLimitStore(db);
    store.init({ windowMs });
    expect(await store.increment('ann')).toMatchObject({ totalHits: 5 });
    expect(db.stats().limiters.keys).toBe(0);
    await store.resetKey('ann');
    for (const key of ['ann', 'bob'])
      expect(await store.increment(key)).toMatchObject({ totalHits: 1 });
    expect(db.stats().limiters.keys).toBe(2);
  },
);

test('limiters with different windows on one request are not taken for a double count', async () => {
  const [db] = await startMembers();
  const logger = { error: vi.fn(), warn: vi.fn() };
  const limiterOf = (windowMs) => rateLimit({ store: rateLimitStore(db), windowMs, logger });
  const url = await serve(
    express().use(limiterOf(1000), limiterOf(60_000), (_, response) => response.end()),
  );
  expect((await fetch(url)).status).toBe(200);
  expect(logger.error).not.toHaveBeenCalled();
});

test('a second limiter with no name and the same window throws, and asks for names', async () => {
  const [db, other] = await startMembers({}, 2);
  const logger = { error: () => {}, warn: () => {} };
  const limiterOf = (member, options?) =>
    rateLimit({ store: rateLimitStore(member, options), windowMs, logger });
  limiterOf(db);
  expect(() => limiterOf(db)).toThrow("{ name: 'login' }");
  expect(() => {
    limiterOf(other);
    limiterOf(db, { name: 'shared' });
    limiterOf(db, { name: 'shared' });
  }).not.toThrow();
});

test.each([{ voters: 1 }, {}])(
  'with %j, decrements after a reset give no credit to a burst beside them',
  async (options) => {
    const [db] = await startMembers(options, 1);
    const store = rateLimitStore(db);
    store.init({ windowMs });
    const decrements = [1, 2].map(() => store.decrement('ann'));
    const hits = await Promise.all([1, 2, 3].map(() => store.increment('ann')));
    await Promise.all(decrements);
    expect(hits.map(({ totalHits }) => totalHits).sort()).toEqual([1, 2, 3]);
  },
);
