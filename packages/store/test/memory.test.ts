import { expect, test } from 'vitest';
import { reachableBytes } from '../../../test/support/memory.js';
import { createStore } from '../src/index.js';
import { defaultLimits, machine } from '../src/internal/index.js';
import { Disk } from './disk.js';
import { simulateStores, thrownBy } from './stores.js';

const LARGE = 'x'.repeat(20_000);
const byUser = { indexes: { user: (value) => value.user } };

/** Writes until it is refused. */
function fill(write) {
  let count = 0;
  const error = thrownBy(() => {
    while (count < 100_000) write(`k${count++}`);
  });
  expect(error.code).toBe('STORE_FULL');
  return { count: count - 1, message: error.message };
}

/** Only a key that is longer than the default limit lies on the heap. */
const LONG_KEYS = { maxKeyBytes: 32_000 };
const lone = (limits) => simulateStores({ size: 1, limits: { ...LONG_KEYS, ...limits } }).stores[0];

test('the default limits lie within the memory and the heap', () => {
  expect(defaultLimits.maxBytes).toBeLessThan(machine.memoryBytes / 9);
  expect(defaultLimits.maxHeapBytes).toBeLessThan(machine.heapBytes / 2);
});

test.each(['maxBytes', 'maxHeapBytes'])('at %s the error names the largest collection', (limit) => {
  const store = lone({ [limit]: 1_000_000 });
  const sessions = store.createSessionMap('logins:web', { ttl: 1000 });
  for (let key = 0; key < 30; key++) sessions.set(key + LARGE, 1);
  const { message } = fill((key) => store.map('small').set(key + LARGE, 1));
  expect(message).toMatch(new RegExp(`largest collection is "logins:web".*limits.${limit}`));
});

test('only what lies on the heap counts against the heap, and all of it is given back', () => {
  const fitted = (keyOf, value, options = {}) => {
    const store = lone({ maxHeapBytes: 200_000 });
    const map = store.createMap('m', options);
    const { count } = fill((key) => map.set(keyOf(key), value));
    for (const key of [...map.keys()]) map.delete(key);
    if (options.indexes) map.keysBy('user', 1);
    expect(store.stats()).toMatchObject({ bytes: 0, heapBytes: 0 });
    return count;
  };
  expect(fitted(String, 'x'.repeat(2000))).toBeGreaterThan(8000);
  expect(fitted(String, LARGE)).toBeGreaterThan(300);
  expect(fitted((key) => key + 'ж'.repeat(100), 1)).toBeGreaterThan(8000);
  expect(fitted((key) => key + LARGE, 1)).toBe(9);
  expect(fitted((key) => key + 'ж'.repeat(10_000), 1)).toBe(9);
  expect(fitted(String, { user: 7 }, byUser)).toBeLessThan(2000);
});

test('stores in one process share the heap, until one closes', async () => {
  const { clock } = simulateStores({ size: 0 }).network.host();
  const limits = { ...LONG_KEYS, maxHeapBytes: 210_000 };
  const [a, b] = [1, 2].map(() => createStore({ clock, limits }));
  for (let key = 0; key < 6; key++) a.map('m').set(key + LARGE, 1);
  expect(fill((key) => b.map('m').set(key + LARGE, 1)).count).toBe(4);
  await a.close();
  expect(fill((key) => b.map('m').set(key + LARGE, 1)).count).toBe(10);
});

test('what peers and the disk bring is taken past the limits, and an index still finds all of it', async () => {
  const { network, start, link, converge } = simulateStores({ size: 0 });
  const [disk, limits] = [new Disk(), { maxBytes: 20_000, maxHeapBytes: 200_000 }];
  const [roomy, small] = [start(), start({ disk, limits })];
  await network.settle(small.loaded);
  link(roomy, small);
  for (let key = 0; key < 3000; key++) roomy.map('m').set(`${key}`, { user: key % 3 });
  const map = small.createMap('m', byUser);
  await converge(roomy, small);
  expect(map.keysBy('user', 1)).toHaveLength(1000);
  expect(small.stats().heapBytes).toBeLessThan(310_000);
  await network.settle(small.close());

  const again = start({ disk, limits });
  const loaded = again.createMap('m', byUser);
  await network.settle(again.loaded);
  expect([loaded.size, loaded.deleteBy('user', 0), loaded.deleteBy('user', 1)]).toEqual([
    3000, 1000, 1000,
  ]);
  expect(loaded.keysBy('user', 2)).toHaveLength(1000);
});

test.each(['maxBytes', 'maxHeapBytes'])('a map that fills %s stops no login', (limit) => {
  const store = lone({ [limit]: 7_000_000 });
  const sessions = store.createSessionMap('s', { ttl: 1000 });
  for (let key = 0; key < 100; key++) sessions.set(`old${key}${LARGE}`, 1);
  expect(fill((key) => store.map('cache').set(key + LARGE, 1)).message).toContain('session maps');
  expect(fill((key) => sessions.set(key + LARGE, 1)).count).toBeGreaterThan(30);
  const { bytes, heapBytes } = store.stats();
  expect(limit === 'maxBytes' ? bytes : heapBytes).toBeLessThanOrEqual(7_000_000);
});

test('nor the counters of a rate limit, which cannot take the room of sessions either', () => {
  const store = lone({ maxBytes: 100_000 });
  const sessions = store.createSessionMap('s', { ttl: 1000 });
  const counters = store.createCounters('c', { window: 1000 });
  fill((key) => store.map('cache').set(key, 1));
  expect(fill((key) => counters.increment(key)).count).toBeGreaterThan(25);
  expect(fill((key) => sessions.set(key, 1)).count).toBeGreaterThan(60);
});

test('nor does a peer that has filled the store twice over', async () => {
  const { start, link, converge } = simulateStores({ size: 0 });
  const [roomy, small] = [start(), start({ limits: { maxBytes: 100_000 } })];
  link(roomy, small);
  for (let key = 0; key < 10; key++) roomy.map('cache').set(`${key}`, LARGE);
  await converge(roomy, small);
  const sessions = small.createSessionMap('s', { ttl: 1000 });
  expect(fill((key) => sessions.set(key, 1)).count).toBeGreaterThan(60);
});

test('sorted keys give way to writes, and pages go on where there is no room for them', async () => {
  const { network, start } = simulateStores({ size: 0 });
  const limits = { maxHeapBytes: 50_000 };
  const unlisted = start({ limits });
  const { count } = fill((key) => unlisted.map('m').set(key, 1));
  const small = start({ limits });
  const map = small.createMap('m');
  map.set('first', 1);
  await network.settle(map.page());
  expect(fill((key) => map.set(key, 1)).count).toBe(count - 1);

  const seen = [];
  let after;
  do {
    const page = await network.settle(map.pageOfKeys({ prefix: 'k', after, limit: 500 }));
    seen.push(...page.items);
    after = page.next;
  } while (after);
  expect(seen).toEqual([...map.keys({ prefix: 'k' })].sort());
  expect(small.stats().heapBytes).toBeLessThan(55_000);
});

test('changes that wait for watchers are bounded, and none is lost', async () => {
  const map = lone({ maxHeapBytes: 1_000_000 }).createMap('m');
  let heard = 0;
  map.watch(() => heard++);
  const { count, message } = fill(() => map.set('one key', LARGE));
  expect([count, message]).toEqual([25, expect.stringContaining('watchers')]);
  await undefined;
  expect([heard, fill(() => map.set('one key', LARGE)).count]).toEqual([25, 25]);
});

test('a change that waits for a watcher keeps no overwritten value in memory', () => {
  const store = lone({});
  const [watched, other] = [store.createMap('watched'), store.createMap('other')];
  watched.watch(() => {});
  const before = reachableBytes();
  for (let count = 0; count < 5000; count++) {
    watched.set('key', count);
    other.set('key', LARGE.slice(10_000));
  }
  expect(reachableBytes() - before).toBeLessThan(10_000_000);
});

test('a turn that counts very many keys loses none of them', () => {
  const store = lone({});
  const counters = store.createCounters('c', { window: 60_000 });
  for (const _ of [1, 2]) for (let key = 0; key < 10_000; key++) counters.increment(`${key}`);
  expect(['0', '7000', '9999'].map((key) => counters.get(key).count)).toEqual([2, 2, 2]);
  // More than a record for each key, so some were written within the turn.
  expect(store.stats().writes).toBeGreaterThan(10_000);
});
