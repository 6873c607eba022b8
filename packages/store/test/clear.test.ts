import { describe, expect, test } from 'vitest';
import { createStore } from '../src/index.js';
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
