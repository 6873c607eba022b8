import { describe, expect, test } from 'vitest';
import { createCluster } from '../src/testing.js';

const MINUTE = 60_000;
const algorithms = ['sliding-window', 'fixed-window', 'token-bucket'];
const allowedOf = (verdicts) => verdicts.filter(({ allowed }) => allowed).length;

describe.each([{}, { voters: 3 }])('with %j', (member) => {
  async function start(rule = {}, options = {}) {
    const cluster = await createCluster({ ...options, member: { ...member, ...options.member } });
    const open = (db) => db.createLimiter('logins', { limit: 3, window: MINUTE, ...rule });
    const limiters = cluster.members.map(open);
    const wait = (promise) => cluster.waitFor(promise);
    await wait(limiters[0].get('nobody'));
    await cluster.advance(100);
    return { cluster, limiters, open, wait };
  }

  describe.each(algorithms)('a %s', (algorithm) => {
    test('lets exactly 20 of 600 requests at once pass', async () => {
      const { limiters, wait } = await start({ limit: 20, algorithm });
      const requests = Array.from({ length: 600 }, (_, at) => limiters[at % 3].consume('ann'));
      const verdicts = await wait(Promise.all(requests));
      const remaining = verdicts.flatMap((it) => (it.allowed ? it.remaining : []));
      expect(remaining.sort((a, b) => a - b)).toEqual([...Array(20).keys()]);
    });

    test('allows a caller that has waited its retryAfter, on any member', async () => {
      const { cluster, limiters, wait } = await start({ algorithm }, { delayMs: 10 });
      for (const [at, limiter] of limiters.entries()) {
        await wait(limiter.consume(`key ${at}`, 3));
        await cluster.advance(1234);
        const refusal = await wait(limiter.consume(`key ${at}`));
        expect(refusal).toMatchObject({ allowed: false, remaining: 0 });
        await cluster.advance(refusal.retryAfter - 200);
        expect((await wait(limiter.get(`key ${at}`))).allowed).toBe(false);
        await cluster.advance(200);
        const retry = limiters[(at + 1) % 3].consume(`key ${at}`);
        expect(await wait(retry)).toEqual({
          allowed: true,
          remaining: expect.any(Number),
          retryAfter: 0,
        });
      }
    });

    test('shows a refund or a reset on every member, as soon as it resolves', async () => {
      const { cluster, limiters, wait } = await start({ algorithm }, { delayMs: 10 });
      for (const lowering of limiters) {
        for (const asking of limiters) {
          await wait(asking.consume('ann', 3));
          await cluster.advance(2500);
          expect((await wait(asking.consume('ann'))).allowed).toBe(false);
          const refunded = lowering.refund('ann').then(() => asking.consume('ann'));
          expect(await wait(refunded)).toEqual({ allowed: true, remaining: 0, retryAfter: 0 });
          await cluster.advance(2500);
          const reset = lowering.reset('ann').then(() => asking.get('ann'));
          expect(await wait(reset)).toEqual({ allowed: true, remaining: 2, retryAfter: 0 });
        }
      }
    });

    test('leaves nothing after its window', async () => {
      const { cluster, limiters, wait } = await start({ algorithm });
      const keys = Array.from({ length: 3000 }, (_, at) => `${at}`);
      await wait(Promise.all(keys.map((key, at) => limiters[at % 3].consume(key))));
      await cluster.advance(100);
      for (const db of cluster.members) expect(db.stats().limiters.keys).toBe(3000);
      await cluster.advance(MINUTE + 3000);
      for (const db of cluster.members) {
        expect(db.stats()).toMatchObject({
          limiters: { keys: 0, bytes: 0 },
          store: { records: 0 },
        });
      }
    });
  });

  test('every member refuses a flood by itself, with no time for a message', async () => {
    const { cluster, limiters, wait } = await start();
    await wait(limiters[0].consume('ann', 3));
    await cluster.advance(100);
    const flood = Array.from({ length: 900 }, (_, at) => limiters[at % 3].consume('ann'));
    expect(allowedOf(await Promise.all(flood))).toBe(0);
    expect(cluster.members[0].stats().limiters).toMatchObject({
      allowed: 1,
      refused: 300,
      open: [{ name: 'logins', limit: 3, window: MINUTE, allowed: 1, refused: 300 }],
    });
  });

  test('a flood of keys stops at the budget, and blocks nothing else', async () => {
    const limits = { maxLimiterBytes: 50_000, maxAtomicBytes: 20_000, maxBytes: 200_000 };
    const { cluster, limiters, wait } = await start({}, { member: { limits } });
    const flood = async () => {
      for (let at = 0; at < 1000; at++) await limiters[at % 3].consume(`${at}`);
    };
    await expect(wait(flood())).rejects.toMatchObject({
      code: 'STORE_FULL',
      message: expect.stringContaining('maxLimiterBytes'),
    });
    expect(await wait(limiters[1].consume('0'))).toMatchObject({ allowed: true, remaining: 1 });
    const [db] = cluster.members;
    db.createMap('logins').set('ann', 1);
    expect(db.health().status).toBe('ok');
    if (member.voters) expect(await wait(db.acquireLease('job'))).toBeDefined();
    await cluster.advance(MINUTE + 3000);
    expect((await wait(limiters[0].consume('new'))).allowed).toBe(true);
  });

  test('counts outlast every member that saw them', async () => {
    const { cluster, limiters, open, wait } = await start({ window: 10 * MINUTE });
    const keys = [...'abcdefghij'];
    await wait(Promise.all(keys.map((key) => limiters[0].consume(key, 2))));
    for (const old of cluster.members) {
      await wait(cluster.add().ready);
      await wait(old.close());
    }
    const verdicts = await wait(
      Promise.all(keys.map((key) => open(cluster.members[0]).consume(key))),
    );
    expect(verdicts).toEqual(keys.map(() => ({ allowed: true, remaining: 0, retryAfter: 0 })));
  });

  test.each(['crash', 'pause'])('no request fails at a %s', async (fault) => {
    const { cluster, limiters, wait } = await start();
    const keys = [...'abcdefghijklmnop'];
    await wait(Promise.all(keys.map((key) => limiters[0].consume(key))));
    await cluster.advance(100);
    cluster[fault](cluster.members[2], MINUTE);
    const requests = keys.flatMap((key) => [0, 1, 0, 1].map((at) => limiters[at].consume(key)));
    expect(allowedOf(await wait(Promise.all(requests)))).toBe(2 * keys.length);
  });

  test('its records are no collection, and no watch hears of them', async () => {
    const { cluster, limiters, wait } = await start();
    const [{ store }] = cluster.members;
    const changes = [];
    store.watch((change) => changes.push(change));
    await wait(limiters[0].consume('ann'));
    await cluster.advance(100);
    expect([store.collections(), changes]).toEqual([[], []]);
  });

  test('names, keys and algorithms never mix', async () => {
    const { cluster, wait } = await start();
    const [one, other] = cluster.members;
    const rule = { limit: 1, window: MINUTE };
    const verdicts = await wait(
      Promise.all([
        one.createLimiter('a', rule).consume('bc'),
        one.createLimiter('ab', rule).consume('c'),
        other.createLimiter('ab', { ...rule, algorithm: 'token-bucket' }).consume('c'),
        ...['', '__proto__', '\ud800', 'k'.repeat(8192)].map((key) =>
          one.createLimiter('a', rule).consume(key),
        ),
      ]),
    );
    expect(allowedOf(verdicts)).toBe(7);
  });

  test('a call ends with its signal, and on a closed member', async () => {
    const { cluster, limiters, wait } = await start();
    const stop = new AbortController();
    const call = limiters[0].consume('ann', 1, { signal: stop.signal });
    stop.abort(new Error('enough'));
    await expect(call).rejects.toThrow('enough');
    await wait(cluster.members[0].close());
    await expect(limiters[0].consume('ann')).rejects.toMatchObject({ code: 'CLOSED' });
  });
});

describe('bad input', async () => {
  const [db] = (await createCluster({ size: 1 })).members;
  const limiter = db.createLimiter('logins', { limit: 3, window: 1000 });

  test.each([
    [{ limit: 3, window: 0 }, 'window'],
    [{ limit: 3, window: Infinity }, 'window'],
    [{ limit: 3, window: '1m' }, 'window'],
    [{ limit: 3 }, 'window'],
    [{ limit: 0, window: 1 }, 'limit'],
    [{ limit: 1.5, window: 1 }, 'limit'],
    [undefined, 'limit'],
    [{ limit: 3, window: 1, algorithm: 'counter' }, 'token-bucket'],
    [{ limit: 3, windowMs: 1 }, 'windowMs'],
  ])('the options %j', (options, word) => {
    expect(() => db.createLimiter('other', options)).toThrow(
      expect.objectContaining({ code: 'INVALID_OPTION', message: expect.stringContaining(word) }),
    );
  });

  test.each([
    [['ann', 4], 'INVALID_VALUE', 'above the limit of 3'],
    [['ann', -1], 'INVALID_VALUE', 'cost'],
    [['ann', 0.5], 'INVALID_VALUE', 'cost'],
    [['ann', '1'], 'INVALID_VALUE', 'cost'],
    [[undefined], 'INVALID_KEY', 'string'],
    [['k'.repeat(9000)], 'KEY_TOO_LARGE', 'maxKeyBytes'],
    [['ann', 1, { ttl: 1 }], 'INVALID_OPTION', 'ttl'],
  ])('call %#', async (args, code, words) => {
    const error = { code, message: expect.stringContaining(words) };
    await expect(limiter.consume(...args)).rejects.toMatchObject(error);
    await expect(limiter.get(...args)).rejects.toMatchObject(error);
  });

  test('a name that is open gives that limiter, but not for other options', () => {
    expect(db.createLimiter('logins', { window: 1000, limit: 3 })).toBe(limiter);
    expect(() => db.createLimiter('logins', { limit: 4, window: 1000 })).toThrow(
      expect.objectContaining({ code: 'COLLECTION_MISMATCH' }),
    );
  });
});
