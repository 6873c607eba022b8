import { expect, test } from 'vitest';
import { createStore } from '../src/index.js';
import { Disk } from './disk.js';
import { simulateStores, thrownBy } from './stores.js';

const HOUR = 3_600_000;
const open = (store, window = HOUR) => store.createCounters('c', { window });
const countsOf = (stores) => stores.map((store) => open(store).get('k').count);

test('counts start afresh with each window of the wall clock, and leave nothing behind', async () => {
  const { stores, network, hostOf } = simulateStores({ size: 1 });
  const counters = open(stores[0], 1000);
  const resetAt = (Math.floor(hostOf(stores[0]).clock.now() / 1000) + 1) * 1000;
  expect(counters.get('k')).toEqual({ count: 0, resetAt });
  expect([counters.increment('k'), counters.increment('k', -3)]).toEqual([
    { count: 1, resetAt },
    { count: -2, resetAt },
  ]);
  expect((await network.settle(counters.page())).items).toEqual([['k', { count: -2, resetAt }]]);
  await network.run(1010);
  expect(counters.get('k')).toEqual({ count: 0, resetAt: resetAt + 1000 });
  expect(stores[0].stats()).toMatchObject({ records: 0, bytes: 0 });
});

test('a window of Infinity never ends', async () => {
  const { stores, converge } = simulateStores();
  open(stores[0], Infinity).increment('k', 2);
  await converge();
  expect(open(stores[1], Infinity).get('k')).toEqual({ count: 2, resetAt: Infinity });
});

test('the increments of one turn make one record', async () => {
  const { stores, network } = simulateStores();
  await network.run(100);
  const counters = open(stores[0]);
  for (let count = 0; count < 100_000; count++) counters.increment('k');
  await network.run(10);
  expect([stores[1].stats().recordsMerged, ...countsOf(stores)]).toEqual([1, 100_000, 100_000]);
});

test('the shares of members that were cut apart add up, however many they are', async () => {
  const { stores, link, converge } = simulateStores({ size: 24, linked: false });
  for (const [index, store] of stores.entries()) open(store).increment('k', index + 1);
  for (const store of stores.slice(1)) link(stores[0], store);
  await converge();
  expect(countsOf(stores)).toEqual(stores.map(() => 300));
});

test.each([
  ['an increment during a reset still counts', (a, b) => [a.increment('k'), b.reset('k')], 1],
  ['two resets at once subtract once', (a, b) => [a.reset('k'), b.reset('k')], 0],
  ['counting goes on after a reset', (a, b) => [a.reset('k'), a.increment('k'), b.reset('k')], 1],
])('%s', async (_, race, count) => {
  const { stores, converge } = simulateStores();
  const [a, b] = stores.map((store) => open(store));
  a.increment('k', 5);
  await converge();
  race(a, b);
  await converge();
  expect(countsOf(stores)).toEqual([count, count]);
});

test('a flush covers the increments of its turn, and a restart counts on from the disk', async () => {
  const { network, start, hostOf } = simulateStores({ size: 0 });
  const disk = new Disk();
  const first = start({ disk });
  await network.settle(first.loaded);
  open(first).increment('k', 5);
  await network.settle(first.flush());
  network.crash(hostOf(first));
  const second = start({ disk });
  open(second).increment('k');
  await network.settle(second.loaded);
  open(second).increment('k');
  await network.settle(second.close());
  const third = start({ disk });
  await network.settle(third.loaded);
  expect(countsOf([third])).toEqual([7]);
});

test('members with different windows never mix their counts', async () => {
  const { stores, converge } = simulateStores();
  open(stores[0], HOUR).increment('k');
  open(stores[1], 2 * HOUR).increment('k', 10);
  await converge();
  expect([open(stores[0]).get('k').count, open(stores[1], 2 * HOUR).get('k').count]).toEqual([
    1, 10,
  ]);
});

test('a view finds the window in the records, or is given it', async () => {
  const { stores, converge } = simulateStores();
  expect(thrownBy(() => stores[1].view('counters', 'c').get('k')).code).toBe('INVALID_OPTION');
  stores[0].view('counters', 'c', { window: HOUR }).increment('k');
  await converge();
  expect(stores[1].view('counters', 'c').increment('k').count).toBe(2);
});

test('restoring an export adds its counts once, however often it is done', () => {
  const [from, to] = [createStore(), createStore()];
  const key = 'k'.repeat(8192);
  open(from, Infinity).increment(key, 5);
  open(to, Infinity).increment(key);
  const [item] = from.backup.items('counters', 'c');
  const outcomes = [to, to, from].map((store) => store.backup.prepare(item).apply());
  expect(outcomes).toEqual(['written', 'present', 'present']);
  expect([to, from].map((store) => open(store, Infinity).get(key).count)).toEqual([6, 5]);
  expect(thrownBy(() => to.backup.prepare({ ...item, value: 5 })).code).toBe('INVALID_VALUE');
});

test('a full store refuses a new key at once, and goes on counting the others', () => {
  const store = createStore({ limits: { maxBytes: 2000 } });
  const counters = open(store, Infinity);
  const fill = () => Array.from({ length: 100 }, (_, index) => counters.increment(`k${index}`));
  expect(thrownBy(fill).code).toBe('STORE_FULL');
  expect(store.stats().bytes).toBeLessThanOrEqual(2000);
  expect(counters.increment('k0').count).toBe(2);
});

test("the busiest keys are the whole cluster's, in this window alone", async () => {
  const { stores, network, hostOf } = simulateStores({ size: 2 });
  const [here, there] = stores.map((store) => open(store));
  for (let n = 0; n < 2500; n++) here.increment(`k${n}`, 1 + (n % 1000));
  there.increment('k7', 5000);
  await network.run(2000);
  const busiest = async (options) => {
    const { items, isComplete } = await network.settle(here.busiest(options));
    expect(isComplete).toBe(true);
    return items.map(([key, { count }]) => `${key}=${count}`);
  };

  expect(await busiest({ limit: 4 })).toEqual(['k7=5008', 'k1999=1000', 'k999=1000', 'k1998=999']);
  expect(await busiest({ prefix: 'k24', limit: 1 })).toEqual(['k2499=500']);
  expect(await busiest()).toHaveLength(100);
  await expect(here.busiest({ limit: 0 })).rejects.toMatchObject({ code: 'INVALID_OPTION' });
  await network.run(here.get('k7').resetAt - hostOf(stores[0]).clock.now());
  expect(await busiest()).toEqual([]);
});

test.each([
  ...[0.5, Number.NaN, 2 ** 53, Number.MAX_SAFE_INTEGER, '1', 1n, null].map((by) => [
    'INVALID_VALUE',
    `by ${by}`,
    (store) => open(store, Infinity).increment('k', by),
  ]),
  ['INVALID_KEY', 'no key', (store) => open(store, Infinity).increment()],
  ['INVALID_OPTION', 'no window', (store) => store.createCounters('d')],
  [
    'INVALID_OPTION',
    'a fraction of a window',
    (store) => store.createCounters('d', { window: 0.5 }),
  ],
  ['COLLECTION_MISMATCH', 'another window', (store) => open(store, 5)],
])('%s for %s, and nothing changes', (code, _, call) => {
  const store = createStore();
  open(store, Infinity).increment('k');
  const before = store.stats().stateHash;
  expect(thrownBy(() => call(store)).code).toBe(code);
  expect([store.stats().stateHash, open(store, Infinity).get('k').count]).toEqual([before, 1]);
});
