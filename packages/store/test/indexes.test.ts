import { describe, expect, test, vi } from 'vitest';
import { createStore } from '../src/index.js';
import { Disk } from './disk.js';
import { simulateStores, thrownBy } from './stores.js';

const indexes = { user: (value) => value.user, tag: (value) => value.tags };

describe.each(['createMap', 'createSessionMap'])('%s', (create) => {
  const open = (store, more = {}) => store[create]('m', { ttl: 60_000, indexes, ...more });

  test('a deleteBy during the load also deletes what the disk brings, and spares later sets', async () => {
    const { network, start } = simulateStores({ size: 0 });
    const disk = new Disk();
    const first = start({ disk });
    for (const key of ['old', 'moved']) open(first).set(key, { user: 'ann' });
    open(first).set('other', { user: 'bob' });
    await network.settle(first.close());
    await network.run(5);
    const second = start({ disk });
    open(second).set('moved', { user: 'bob' });
    open(second).deleteBy('user', 'ann');
    open(second).set('new', { user: 'ann' });
    await network.settle(second.loaded);
    expect([...open(second).keys()].sort()).toEqual(['moved', 'new', 'other']);
  });

  test('an index follows writes, overwrites, deletes and expiry', async () => {
    const { stores, network } = simulateStores({ size: 1 });
    const map = open(stores[0]);
    map.set('a', { user: 7, tags: ['x', 'y', 'x'] });
    map.set('b', { user: '7' }, { ttl: 100 });
    map.set('c', { user: 8, tags: ['y'] });
    expect([map.keysBy('user', 7), map.keysBy('tag', 'y')]).toEqual([
      ['a', 'b'],
      ['a', 'c'],
    ]);
    map.set('a', { user: 8 });
    map.delete('c');
    await network.run(100);
    expect([7, 8].map((user) => map.keysBy('user', user))).toEqual([[], ['a']]);
    expect(map.keysBy('tag', 'y')).toEqual([]);
  });

  test('it covers pushes, repairs, the disk, and what was there when it was opened', async () => {
    const { stores, network, start, link, converge } = simulateStores({ size: 1 });
    const disk = new Disk();
    const first = start({ disk });
    open(first).set('stored', { user: 'ann' });
    await network.settle(first.close());
    const second = start({ disk });
    const map = open(second);
    await network.settle(second.loaded);
    open(stores[0]).set('repaired', { user: 'ann' });
    const late = start();
    link(stores[0], second);
    link(stores[0], late);
    await converge(stores[0], second, late);
    open(stores[0]).set('pushed', { user: 'ann' });
    await converge(stores[0], second, late);
    for (const each of [map, open(late)]) {
      expect(each.keysBy('user', 'ann').sort()).toEqual(['pushed', 'repaired', 'stored']);
    }
    expect([map.deleteBy('user', 'ann'), map.deleteBy('user', 'ann')]).toEqual([3, 0]);
    await converge(stores[0], second, late);
    expect(open(late).size).toBe(0);
  });

  test("a function that throws on a peer's value leaves out that key, and is reported once", async () => {
    const errors = [];
    const { stores, converge } = simulateStores({ onError: (error) => errors.push(error) });
    const map = open(stores[0], { indexes: { user: (value) => value.user.id } });
    const plain = open(stores[1], { indexes: undefined });
    for (const [key, user] of [
      ['a', null],
      ['b', { id: 1 }],
      ['c', null],
      ['d', { id: {} }],
    ]) {
      plain.set(key, { user });
    }
    await converge();
    expect([map.keysBy('user', 1), map.size, errors.length]).toEqual([['b'], 4, 1]);
  });

  test('a term with more keys than one Map is given follows changes in the midst of a backlog', () => {
    const count = 10_000;
    const keys = Array.from({ length: count }, (_, index) => `k${index}`);
    // The first key to be indexed adds all the others to the backlog that is being worked off.
    const user = (value) => {
      if (value === 'first') for (const key of keys) map.set(key, 'all');
      return value;
    };
    const map = open(createStore(), { indexes: { user } });
    expect(map.keysBy('user', 'all')).toEqual([]);
    map.set('first', 'first');
    expect(map.keysBy('user', 'all').sort()).toEqual(keys.toSorted());
    for (const key of keys.slice(1)) map.set(key, 'moved');
    expect(map.keysBy('user', 'all')).toEqual(['k0']);
    expect([map.deleteBy('user', 'moved'), map.keysBy('user', 'moved')]).toEqual([count - 1, []]);
  });

  test('holes in a list of terms are passed over, and the order of many keys is the same in each run', async () => {
    async function keysInNewProcess() {
      vi.resetModules();
      const store = (await import('../src/index.js')).createStore();
      const user = (value) => Object.assign([], { 1: value, 3: 'all' });
      const map = open(store, { indexes: { user } });
      for (let index = 0; index < 5000; index++) map.set(`k${index}`, index);
      return map.keysBy('user', 'all');
    }
    const keys = await keysInNewProcess();
    expect(keys).toHaveLength(5000);
    expect(await keysInNewProcess()).toEqual(keys);
  });

  test('a look-up calls no function for keys that have not changed', async () => {
    let calls = 0;
    const { stores, network } = simulateStores({ size: 1 });
    const map = open(stores[0], { indexes: { user: (value) => ++calls && value } });
    for (let user = 0; user < 5000; user++) map.set(`k${user}`, user);
    await network.run(1);
    calls = 0;
    expect([map.keysBy('user', 42), calls]).toEqual([['k42'], 0]);
  });

  test.each([
    ['UNKNOWN_INDEX', (store) => open(store).keysBy('usr', 1)],
    ['UNKNOWN_INDEX', (store) => open(store).deleteBy('toString', 1)],
    ['UNKNOWN_INDEX', (store) => store[create]('plain', { ttl: 1 }).keysBy('user', 1)],
    ['INVALID_OPTION', (store) => open(store).deleteBy('user', undefined)],
    ['INVALID_OPTION', (store) => store[create]('n', { ttl: 1, indexes: { user: 'id' } })],
    ['COLLECTION_MISMATCH', (store) => open(store, { indexes: { role: (it) => it.role } })],
  ])('%s: %s', (code, call) => {
    const store = createStore();
    open(store).set('k', {});
    expect([thrownBy(() => call(store)).code, open(store).size]).toEqual([code, 1]);
  });

  test('iteration by prefix uses the sorted keys once there are any, and follows changes', async () => {
    const map = open(createStore());
    for (const key of ['b:2', 'c', 'b:1', 'a', 'b:3']) map.set(key, {});
    await map.page();
    const seen = [];
    for (const key of map.keys({ prefix: 'b:' })) {
      if (seen.push(key) > 1) continue;
      map.delete('b:2');
      map.set('b:4', {});
    }
    expect(seen).toEqual(['b:1', 'b:3', 'b:4']);
  });
});

test('deleteBy also ends a session that has expired here, and is in use beyond a cut', async () => {
  const { stores, links, link, network, converge } = simulateStores();
  const [a, b] = stores.map((store) => store.createSessionMap('s', { ttl: 1000, indexes }));
  a.set('k', { user: 'ann' });
  await converge();
  links[0].cut();
  b.touch('k', { ttl: 60_000 });
  await network.run(2000);
  expect(a.deleteBy('user', 'ann')).toBe(0);
  link(...stores);
  await converge();
  expect(b.has('k')).toBe(false);
});
