import { AsyncLocalStorage } from 'node:async_hooks';
import { describe, expect, test, vi } from 'vitest';
import * as z from 'zod';
import { agree, Disk, simulate } from './cluster.js';

const KB = 1024;
const page = 'x'.repeat(KB);
const never = () => new Promise(() => {});
const codeOf = (promise) =>
  promise.then(
    () => 'resolved',
    ({ code }) => code,
  );

async function withCaches(options = {}, { size = 3, ...conditions } = {}) {
  const cluster = await simulate({ size, ...conditions });
  const caches = cluster.members.map((member) => member.createCache('pages', options));
  const after = (member, ms, value) => () =>
    new Promise((resolve) => member.host.clock.after(ms, () => resolve(value)));
  const flush = (member) => cluster.network.settle(member.flush({ peers: 'all' }), 5000);
  return { ...cluster, caches, after, flush };
}

describe('fetch', () => {
  test('300 callers on three members cause one computation', async () => {
    const { network, members, caches, after } = await withCaches();
    const compute = vi.fn(after(members[0], 200, { title: 'home' }));
    const calls = Array.from({ length: 300 }, (_, n) => caches[n % 3].fetch('home', compute));
    const values = await network.settle(Promise.all(calls), 1000);
    expect(values).toEqual(Array(300).fill({ title: 'home' }));
    expect(compute).toHaveBeenCalledOnce();
  });

  test.each([0, 1, 2])('the next computes when member %i dies as it computes', async (index) => {
    const { network, members, caches } = await withCaches();
    void caches[index].fetch('home', never);
    await network.run(100);
    const compute = vi.fn(() => 'second');
    const calls = caches.filter((_, n) => n !== index).map((it) => it.fetch('home', compute));
    await network.run(100);
    expect(compute).not.toHaveBeenCalled();
    network.crash(members[index].host);
    expect(await network.settle(Promise.all(calls), 2500)).toEqual(['second', 'second']);
    expect(compute).toHaveBeenCalledOnce();
  });

  test('an error goes to the caller whose function threw, and the next computes', async () => {
    const { network, caches } = await withCaches();
    let runs = 0;
    const compute = () => (++runs === 1 ? Promise.reject(new Error('down')) : runs);
    const calls = [...caches, ...caches].map((it) => it.fetch('k', compute).catch(() => 'failed'));
    const outcomes = await network.settle(Promise.all(calls), 1000);
    expect(outcomes.sort()).toEqual([2, 2, 2, 2, 2, 'failed']);
  });

  test('a frozen member fails no request', async () => {
    const { network, members, caches } = await withCaches();
    network.pause(members[2].host, 20_000);
    const keys = Array.from({ length: 30 }, (_, n) => `${n}`);
    const calls = keys.map((key) => caches[0].fetch(key, () => key));
    expect(await network.settle(Promise.all(calls), 1300)).toEqual(keys);
  });

  test('a key that moves to a newcomer, or from a member that leaves, keeps its turn', async () => {
    const { network, members, caches, start, formed, after } = await withCaches();
    const keys = Array.from({ length: 40 }, (_, n) => `${n}`);
    const first = keys.map((key) => caches[0].fetch(key, after(members[0], 10_000, 'first')));
    await network.run(100);
    const newcomer = start({ seeds: [members[0].host.address] });
    await formed([...members, newcomer]);
    await network.settle(members[2].close(), 5000);
    const second = keys.map((key) => newcomer.createCache('pages').fetch(key, () => 'second'));
    const values = await network.settle(Promise.all([...first, ...second]), 11_000);
    expect(new Set(values)).toEqual(new Set(['first']));
  });

  test('a computation that hangs holds others up until their timeout, and is then aborted', async () => {
    const { network, caches } = await withCaches();
    let signal: AbortSignal;
    const hang = (context) => {
      signal = context.signal;
      return never();
    };
    const hung = codeOf(caches[0].fetch('k', hang, { timeout: 5000 }));
    await network.run(100);
    const hasty = caches.map((it) => codeOf(it.fetch('k', () => 1, { timeout: 300 })));
    const patient = caches[1].fetch('k', () => 'late');
    expect(await network.settle(Promise.all(hasty), 310)).toEqual(Array(3).fill('TIMEOUT'));
    expect(signal.aborted).toBe(false);
    expect(await network.settle(Promise.all([hung, patient]), 5000)).toEqual(['TIMEOUT', 'late']);
    expect(signal.aborted).toBe(true);
  });

  test('an aborted caller leaves the turn to the next, who computes in its own context', async () => {
    const { network, caches } = await withCaches({}, { size: 1 });
    const request = new AsyncLocalStorage();
    const controller = new AbortController();
    const { signal } = controller;
    const first = request.run('first', () => caches[0].fetch('k', never, { signal }));
    const second = request.run('second', () => caches[0].fetch('k', () => request.getStore()));
    await network.run(10);
    controller.abort(new Error('gone'));
    await expect(first).rejects.toThrow('gone');
    expect(await network.settle(second, 100)).toBe('second');
  });

  test('each failure wakes one caller, so they compute in the order in which they came', async () => {
    const { network, caches } = await withCaches({}, { size: 1 });
    const listen = vi.spyOn(EventTarget.prototype, 'addEventListener');
    const order = [];
    const calls = Array.from({ length: 200 }, (_, n) =>
      caches[0].fetch('k', () => Promise.reject(order.push(n))),
    );
    await network.settle(Promise.allSettled(calls), 100);
    expect(order).toEqual(calls.map((_, n) => n));
    expect(listen.mock.calls.length).toBeLessThan(1000);
    listen.mockRestore();
  });

  test('a close ends its calls, aborts what computes, and lets another member compute', async () => {
    const { network, members, caches } = await withCaches({ ttl: 1000 });
    const signals = [];
    const hang = ({ signal }) => never(signals.push(signal));
    await network.settle(
      caches[0].fetch('stale', () => 1, { staleFor: 60_000 }),
      100,
    );
    await network.run(1500);
    await caches[0].fetch('stale', hang, { staleFor: 60_000 });
    const calls = [1, 2].map(() => codeOf(caches[0].fetch('k', hang)));
    await network.run(100);
    const other = caches[1].fetch('k', () => 'other');
    await network.settle(members[0].close(), 5000);
    expect(await network.settle(Promise.all([...calls, other]), 1500)).toEqual([
      'CLOSED',
      'CLOSED',
      'other',
    ]);
    expect(signals.map((it) => it.aborted)).toEqual([true, true]);
    expect(await codeOf(caches[0].fetch('late', hang))).toBe('CLOSED');
    expect(members[0].log.lines.filter((it) => it.level === 'error')).toEqual([]);
  });

  test('`undefined` is returned and not kept, and `null` is kept', async () => {
    const { network, caches } = await withCaches({}, { size: 1 });
    const fetch = (value) =>
      network.settle(
        caches[0].fetch('k', () => value),
        100,
      );
    expect([await fetch(undefined), await fetch(null), await fetch(1)]).toEqual([
      undefined,
      null,
      null,
    ]);
  });

  test('for `staleFor`, the old value is served while one caller computes the new', async () => {
    const { network, members, caches, after } = await withCaches({ ttl: 1000 });
    const options = { staleFor: 5000 };
    const fetchAll = (compute) =>
      network.settle(Promise.all(caches.map((it) => it.fetch('k', compute, options))), 100);
    await fetchAll(() => 'old');
    await network.run(1500);
    const compute = vi.fn(after(members[0], 300, 'new'));
    expect(caches[0].get('k')).toBeUndefined();
    expect(await fetchAll(compute)).toEqual(['old', 'old', 'old']);
    await network.run(400);
    expect(await fetchAll(compute)).toEqual(['new', 'new', 'new']);
    expect(compute).toHaveBeenCalledOnce();
    await network.run(6000);
    expect(await fetchAll(() => 'newest')).toEqual(['newest', 'newest', 'newest']);
  });

  test('a value that is set meanwhile stays', async () => {
    const { network, members, caches, after } = await withCaches();
    const call = caches[0].fetch('k', after(members[0], 500, 'computed'));
    await network.run(100);
    caches[1].set('k', 'set');
    await network.settle(call, 500);
    await network.until(agree(members), 2000);
    expect(caches.map((it) => it.get('k'))).toEqual(['set', 'set', 'set']);
  });
});

describe.each([
  ['delete', (cache) => cache.delete('k')],
  ['invalidate', (cache) => cache.invalidate('t')],
  ['clear', (cache) => cache.clear()],
])('%s', (_, remove) => {
  const tags = ['other', 't'];

  test('beats a computation on another member, and the key is computed again at once', async () => {
    const { network, members, caches, after, flush } = await withCaches();
    const old = caches[0].fetch('k', after(members[0], 3000, 'old'), { tags });
    await network.run(100);
    remove(caches[1]);
    await flush(members[1]);
    const again = caches.map((it) => it.fetch('k', () => 'new', { tags }));
    expect(await network.settle(Promise.all(again), 200)).toEqual(['new', 'new', 'new']);
    expect(await network.settle(old, 3000)).toBe('old');
    await network.run(100);
    expect(caches.map((it) => it.get('k'))).toEqual(['new', 'new', 'new']);
  });

  test.each([0, 2000])(
    'beats what a cut-off member brings, after %i more deletes',
    async (more) => {
      const { network, members, caches } = await withCaches({ maxBytes: 64 * KB });
      const hosts = members.map(({ host }) => host);
      network.partition([hosts[0]], hosts.slice(1));
      remove(caches[1]);
      await network.run(1000);
      for (let n = 0; n < more; n++) caches[1].delete(`other${n}`);
      await network.run(60_000);
      caches[0].set('k', 'old', { tags });
      network.heal();
      await network.until(() => {
        expect([caches[1].has('k'), caches[2].has('k')]).toEqual([false, false]);
        return agree(members)();
      }, 60_000);
      expect(caches[0].has('k')).toBe(false);
    },
  );

  test('holds after a restart from the disk', async () => {
    const { network, start, restart } = await simulate();
    const first = start({ disk: new Disk() });
    const cache = first.createCache('pages');
    cache.set('k', 1, { tags });
    remove(cache);
    cache.set('kept', 2);
    await network.settle(first.flush(), 1000);
    const second = restart(first);
    await network.settle(second.ready, 10_000);
    const again = second.createCache('pages');
    expect([again.get('k'), again.get('kept'), again.stats().size]).toEqual([undefined, 2, 1]);
  });
});

describe('the bound', () => {
  test('holds on every member, and what another member reads is evicted last', async () => {
    const maxBytes = 256 * KB;
    const { network, caches } = await withCaches({ maxBytes });
    caches[0].set('hot', page);
    caches[0].set('cold', page);
    for (let n = 0; n < 4000; n++) {
      caches[n % 2].set(`${n}`, page, { tags: [`tag${n}`] });
      expect(caches[n % 2].stats().bytes).toBeLessThanOrEqual(maxBytes);
      if (n % 10 > 0) continue;
      await network.run(20);
      expect(caches[2].get('hot')).toBe(page);
      expect(caches[2].stats().bytes).toBeLessThanOrEqual(maxBytes);
    }
    expect(caches[0].has('cold')).toBe(false);
    expect(caches[0].stats().bytes).toBeGreaterThan(maxBytes * 0.75);
  });

  test('holds through a flood of deletes, which ends no other entry', async () => {
    const { network, members, caches } = await withCaches({ maxBytes: 64 * KB });
    caches[0].set('kept', 1, { tags: ['kept'] });
    await network.run(100);
    for (let n = 0; n < 5000; n++) {
      caches[n % 3][n % 2 ? 'delete' : 'invalidate'](`${n}`);
      if (n % 10 === 0) await network.run(20);
    }
    await network.until(agree(members), 5000);
    expect(caches.map((it) => it.get('kept'))).toEqual([1, 1, 1]);
    expect(members[0].stats().store.records).toBeLessThan(40);
  });

  test('a cache gives way to a map, and never makes the store full', async () => {
    const { start } = await simulate();
    const member = start({ limits: { maxBytes: 400 * KB } });
    const cache = member.createCache('pages', { maxBytes: 1024 * KB });
    const fill = () => {
      for (let n = 0; n < 1000; n++) cache.set(`${n}`, page);
    };
    fill();
    expect(cache.stats().size).toBeGreaterThan(300);
    expect(member.store.fullness).toBeLessThan(0.01);
    for (let n = 0; n < 340; n++) member.map.set(`${n}`, page);
    fill();
    expect([member.map.size, member.store.isFull]).toEqual([340, false]);
    expect(member.stats().store.bytes).toBeLessThanOrEqual(400 * KB);
  });

  test('a value that does not fit is not kept, and takes the old one with it', async () => {
    const { network, caches } = await withCaches({ maxBytes: 16 * KB }, { size: 1 });
    const [cache] = caches;
    cache.set('other', 1);
    cache.set('k', 'old');
    cache.set('k', page.repeat(20));
    expect([cache.get('k'), cache.get('other')]).toEqual([undefined, 1]);
    const huge = page.repeat(17 * KB);
    expect(
      await network.settle(
        cache.fetch('k', () => huge),
        100,
      ),
    ).toBe(huge);
  });

  test('a value that the store has no room for evicts nothing', async () => {
    const { start } = await simulate();
    const member = start({ limits: { maxBytes: 400 * KB } });
    const cache = member.createCache('pages', { maxBytes: 400 * KB });
    for (let n = 0; n < 300; n++) member.map.set(`${n}`, page);
    cache.set('small', 1);
    cache.set('large', page.repeat(100));
    expect([cache.get('small'), cache.has('large')]).toEqual([1, false]);
  });

  test('caches count towards `maxCollections` apart from the other collections', async () => {
    const { start } = await simulate();
    const member = start({ limits: { maxCollections: 2 } });
    const [a, b, c] = ['a', 'b', 'c'].map((name) => member.createCache(name));
    a.set('k', 1);
    b.clear();
    expect(() => c.clear()).toThrow('raise limits.maxCollections');
    expect(() => c.set('k', 1)).toThrow('raise limits.maxCollections');
    for (const name of ['x', 'y']) member.createMap(name).set('k', 1);
    expect(() => member.createMap('z').set('k', 1)).toThrow('raise limits.maxCollections');
    expect(a.get('k')).toBe(1);
  });

  test('a member that has not opened it invalidates, and evicts nothing', async () => {
    const { network, members, caches, start, formed } = await withCaches({}, { size: 1 });
    const small = start({ seeds: [members[0].host.address], limits: { maxBytes: 400 * KB } });
    await formed([...members, small]);
    for (let n = 0; n < 200; n++) caches[0].set(`${n}`, page);
    await network.run(100);
    small.store.view('cache', 'pages').invalidate('none');
    await network.run(100);
    expect(caches[0].stats().size).toBe(200);
  });

  test('a working set that changes takes the place of the old one', async () => {
    const { caches } = await withCaches({ maxBytes: 256 * KB }, { size: 1 });
    const [cache] = caches;
    const hitsIn = (prefix, count) => {
      let hits = 0;
      for (let n = 0; n < count; n++) {
        if (cache.get(prefix + n)) hits++;
        else cache.set(prefix + n, page);
      }
      return hits;
    };
    for (let round = 0; round < 3; round++) hitsIn('old', 140);
    for (let round = 0; round < 8; round++) hitsIn('new', 80);
    expect(hitsIn('new', 80)).toBeGreaterThan(70);
  });
});

test("a newcomer's entry is kept, though it never saw a tag's replaced marker", async () => {
  const { network, members, caches, start, formed } = await withCaches({}, { size: 2 });
  const tags = ['t'];
  for (const cache of [...caches, ...caches]) {
    cache.set('k', 1, { tags });
    cache.invalidate('t');
    cache.set('k', 2, { tags });
    cache.set('other', 2, { tags });
    await network.run(100);
  }
  const newcomer = start({ seeds: [members[0].host.address] });
  await formed([...members, newcomer]);
  newcomer.createCache('pages').set('new', 3, { tags });
  await network.run(100);
  expect(caches.map((it) => it.get('new'))).toEqual([3, 3]);
});

test("a newcomer's entry is kept, after many processes have cleared and gone", async () => {
  const { network, members, caches, start } = await withCaches({}, { size: 1 });
  const visit = async (act) => {
    const member = start({ seeds: [members[0].host.address] });
    await network.settle(member.ready, 5000);
    act(member.createCache('pages'));
    await network.settle(member.close(), 5000);
  };
  await visit((cache) => cache.clear());
  await network.run(11 * 60_000);
  for (let n = 0; n < 8; n++) await visit((cache) => cache.clear());
  await visit((cache) => cache.set('k', 1));
  expect(caches[0].get('k')).toBe(1);
});

test('`stats` counts no entry that has just been ended, however many there were', async () => {
  const { caches } = await withCaches({ maxBytes: 16 * KB * KB }, { size: 1 });
  const [cache] = caches;
  for (let n = 0; n < 6000; n++) cache.set(`${n}`, n, { tags: [`${n % 2}`] });
  cache.invalidate('0');
  expect(cache.stats().size).toBe(3000);
  cache.clear();
  cache.set('k', 1);
  expect(cache.stats().size).toBe(1);
});

test("an import leaves out the caches and limiters in an older release's export", async () => {
  const { members } = await withCaches({}, { size: 1 });
  const { store } = members[0];
  for (const name of ['$uncorded:cache:pages', '$uncorded:limiters:limiters']) {
    const item = { kind: 'map', name, key: 'ek', value: [[[0], [], 0], 1], expiresAt: Infinity };
    expect(store.backup.prepare(item).apply()).toBe('expired');
  }
  expect(store.stats().records).toBe(0);
});

test('a newcomer starts warm', async () => {
  const { network, members, caches, start } = await withCaches();
  caches[0].delete('k');
  caches[0].set('k', 1);
  const newcomer = start({ seeds: [members[0].host.address] });
  await network.settle(newcomer.ready, 5000);
  expect(newcomer.createCache('pages').get('k')).toBe(1);
});

test('values are frozen and shared, but for bytes, which each reader gets afresh', async () => {
  const { caches } = await withCaches({}, { size: 1 });
  const [cache] = caches;
  const given = { items: [{ at: new Date(5) }] };
  cache.set('cart', given);
  cache.set('file', { bytes: new Uint8Array([1]) });
  const cart = cache.get('cart');
  expect(cart).toStrictEqual(given);
  expect(cache.get('cart')).toBe(cart);
  expect(() => cart.items.push(1)).toThrow(TypeError);
  expect(() => cart.items[0].at.setTime(0)).toThrow(TypeError);
  expect(Object.isFrozen(given)).toBe(false);
  cache.get('file').bytes[0] = 2;
  expect(cache.get('file').bytes[0]).toBe(1);
  expect(cache.stats()).toMatchObject({ hits: 4, misses: 0, evictions: 0, size: 2 });
});

test('bad input gets an error that names its cause, and changes nothing', async () => {
  const { members, caches } = await withCaches({ schema: z.number() }, { size: 1 });
  const [cache] = caches;
  cache.set('k', 1);
  const tags = Array.from({ length: 65 }, (_, n) => `${n}`);
  expect(() => cache.set('k', 2, { tags })).toThrow('at most 64');
  expect(() => cache.set('k', 2, { tags: 'one' })).toThrow('tags must be an array');
  expect(() => cache.invalidate(undefined)).toThrow('A tag must be a string');
  expect(() => cache.set('k', 'two')).toThrow('schema refuses');
  expect(() => cache.delete(7)).toThrow('must be a string');
  await expect(cache.fetch('k', 2)).rejects.toThrow('compute must be a function');
  await expect(cache.fetch('k', () => 2, { stale: 1 })).rejects.toThrow('stale');
  expect(() => members[0].createCache('b', { maxBytes: '1mb' })).toThrow('maxBytes must be');
  expect(() => members[0].createCache('pages', { maxBytes: 4096 })).toThrow('first options');
  expect(cache.get('k')).toBe(1);
});
