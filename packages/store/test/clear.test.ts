import { describe, expect, test } from 'vitest';
import { createStore } from '../src/index.js';
import { Disk } from './disk.js';
import { simulateStores } from './stores.js';

/** More than two slices. */
const COUNT = 5000;
const LAST = `${COUNT - 1}`;

const kinds = {
  map(store) {
    const map = store.createMap('c');
    return Object.assign(map, { put: (key) => map.set(key, 1) });
  },
  set(store) {
    const set = store.createSet('c', { createId: idOf });
    return Object.assign(set, { put: (id) => set.add({ id }) });
  },
  'session map'(store) {
    const sessions = store.createSessionMap('c', { ttl: 60_000 });
    return Object.assign(sessions, { put: (key) => sessions.set(key, 1) });
  },
};
const idOf = ({ id }) => id;

async function filled(open) {
  const simulation = simulateStores();
  const [here, there] = simulation.stores.map(open);
  for (let key = 0; key < COUNT; key++) here.put(`${key}`);
  await simulation.converge();
  return { ...simulation, here, there };
}

describe.each(Object.entries(kinds))('a large %s that is cleared', (_, open) => {
  test('is empty at once, is erased in slices, and is covered by flush', async () => {
    const { here, there, stores, network } = await filled(open);
    const heard = [];
    here.watch(({ type, local }) => heard.push(`${type} ${local}`));
    here.clear();
    expect(stores[0].stats().removals).toBeLessThan(COUNT / 2);
    expect([here.size, here.has(LAST), here.size]).toEqual([0, false, 0]);
    await network.settle(stores[0].flush({ peers: 'all' }));
    expect([here.size, there.size]).toEqual([0, 0]);
    expect(heard).toEqual(Array(COUNT).fill('delete true'));
  });

  test('keeps what is written meanwhile, here or elsewhere', async () => {
    const { here, there, converge } = await filled(open);
    there.put('theirs');
    here.clear();
    here.put('ours');
    expect(here.size).toBe(1);
    await converge();
    for (const it of [here, there]) expect([...it.keys()].sort()).toEqual(['ours', 'theirs']);
  });
});

test('a key that is not yet erased can be set again in a map, and not in a session map', async () => {
  const { here, there, converge } = await filled(kinds.map);
  here.clear();
  here.set(LAST, 'again');
  await converge();
  expect([...there]).toEqual([[LAST, 'again']]);

  const { here: sessions } = await filled(kinds['session map']);
  sessions.clear();
  expect([sessions.touch('4998'), sessions.put(LAST)]).toEqual([false, false]);
});

test('a full store has room again at once, and closing finishes the clear', async () => {
  const store = createStore({ limits: { maxBytes: 2_000_000 } });
  const map = store.createMap('c');
  expect(() => {
    for (let key = 0; ; key++) map.set(`${key}`, 1);
  }).toThrow(expect.objectContaining({ code: 'STORE_FULL' }));
  map.clear();
  map.set('large', 'x'.repeat(900_000));
  await store.close();
  expect(store.stats().records).toBe(1);
});

test("a session map is cleared of a peer's keys that are over this member's limit", async () => {
  const { start, link, converge, network } = simulateStores({ size: 0 });
  const stores = [start({ limits: { maxKeyBytes: 8 } }), start()];
  link(...stores);
  const [here, there] = stores.map(kinds['session map']);
  for (let key = 0; key < COUNT; key++) there.put(`${key}`);
  there.put('a rather long key');
  await converge(...stores);
  here.clear();
  await network.settle(stores[0].flush({ peers: 'all' }));
  expect([there.size, there.isDeleted('a rather long key')]).toEqual([0, true]);
});

test('a page that was asked for before a clear has every key that was written after it', async () => {
  const { here, network } = await filled(kinds.map);
  await network.settle(here.page());
  const page = here.pageOfKeys();
  here.clear();
  const keys = [...'123456789'].map((digit) => `${digit}x`);
  for (const key of keys) here.put(key);
  expect(await network.settle(page)).toEqual({ items: keys });
});

test('a flush that waits for a clear succeeds if the store leaves or closes meanwhile', async () => {
  const { here, there, stores, network } = await filled(kinds.map);
  here.clear();
  const flushed = stores[0].flush({ peers: 'all' });
  const ends = [flushed, stores[0].handOver(1000, { isFinal: true })];
  expect(await network.settle(Promise.all(ends))).toEqual([1, 'inherited']);
  expect(there.size).toBe(0);

  const { start, network: alone } = simulateStores({ size: 0 });
  const disk = new Disk();
  const store = start({ disk });
  await alone.settle(store.loaded);
  const map = kinds.map(store);
  for (let key = 0; key < COUNT; key++) map.put(`${key}`);
  await alone.settle(store.flush());
  map.clear();
  await alone.settle(Promise.all([store.flush(), store.close()]));
  const reopened = start({ disk });
  await alone.settle(reopened.loaded);
  expect(reopened.stats().records).toBe(0);
});
