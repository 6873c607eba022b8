import { expect, test } from 'vitest';
import { createStore } from '../src/index.js';
import { Disk } from './disk.js';
import { simulateStores, thrownBy } from './stores.js';

test('a full store refuses local growth, while removals, expiry and replication go on', async () => {
  const {
    stores: [full],
    network,
    start,
    link,
    converge,
  } = simulateStores({ size: 1, limits: { maxBytes: 10_000 } });
  const [map, set] = [full.createMap('m'), full.createExpiringSet('s', { ttl: 5000 })];
  const { id } = set.add(1);
  const value = 'x'.repeat(1000);
  for (let index = 0; index < 8; index++) map.set(`k${index}`, value);
  for (const write of [
    () => map.set('new', value),
    () => map.set('k0', value + value),
    () => set.add(value),
  ]) {
    expect(thrownBy(write).code).toBe('STORE_FULL');
  }
  expect([map.size, map.get('k0'), set.size]).toEqual([8, value, 1]);

  const roomy = start({ limits: {} });
  link(full, roomy);
  roomy.createMap('m').set('remote', value.repeat(20), { ttl: 1000 });
  await converge(full, roomy);
  expect(full.stats().bytes).toBeGreaterThan(20_000);
  map.set('k0', 'y'.repeat(1000));
  expect([map.has('remote'), map.delete('k1'), await set.take(id)]).toMatchObject([
    true,
    true,
    { id },
  ]);

  await network.run(6000);
  map.set('new', value);
  map.clear();
  expect(full.stats().bytes).toBe(0);
});

test('past maxCollections a local write starts no new one, and an emptied one makes room', () => {
  const store = createStore({ limits: { maxCollections: 2 } });
  for (const name of 'ab') store.map(name).set('k', 1);
  expect(thrownBy(() => store.set('c').add(1)).code).toBe('TOO_MANY_COLLECTIONS');
  store.map('a').set('more', 1);
  store.map('b').clear();
  store.set('c').add(1);
  expect(store.collections().map(({ name }) => name)).toEqual(['a', 'c']);
});

test('watchers are bounded, and one that ends makes room', () => {
  const map = createStore({ limits: { maxWatchers: 1 } }).createMap('m');
  const end = map.watch(() => {});
  expect(thrownBy(() => map.watch(() => {})).code).toBe('TOO_MANY_WATCHERS');
  end();
  expect(map.watch(() => {})).toBeTypeOf('function');
});

test('each kind of waiting call is bounded', async () => {
  const {
    stores: [a, b],
    links: [{ cut }],
    network,
    converge,
  } = simulateStores({ limits: { maxWaitingCalls: 1 } });
  const { id } = a.createSet('s').add(1);
  await converge();
  cut();
  const set = b.createSet('s');
  for (const call of [() => set.waitFor('none'), () => set.take(id), () => b.flush({ peers: 1 })]) {
    const [first, second] = await network.settle(Promise.allSettled([call(), call()]));
    expect(first.reason?.code).not.toBe('TOO_MANY_WAITING_CALLS');
    expect(second.reason.code).toBe('TOO_MANY_WAITING_CALLS');
  }
});

test('stores with a small maxInflatedBytes still repair each other', async () => {
  const {
    stores: [a, b],
    link,
    converge,
  } = simulateStores({ linked: false, limits: { maxInflatedBytes: 300 } });
  a.createMap('m').set('k', 'x'.repeat(10_000));
  link(a, b);
  await converge();
  expect(b.createMap('m').size).toBe(1);
});

test.each(['__proto__', 'constructor'])(
  '%s is plain data as a collection, key, id or property',
  async (name) => {
    const {
      stores: [a, b],
      converge,
    } = simulateStores();
    const value = JSON.parse(`{"${name}":{"prototype":{"polluted":1},"polluted":1}}`);
    a.createMap(name).set(name, value);
    a.createSet('s').add(value, { id: name });
    await converge();
    expect(JSON.stringify([[...b.createMap(name)], b.createSet('s').get(name)])).toBe(
      JSON.stringify([[[name, value]], { id: name, doc: value }]),
    );
    expect({}.polluted).toBeUndefined();
  },
);

function fill(map) {
  let count = 0;
  expect(
    thrownBy(() => {
      for (;;) map.set(`k${count++}`, 'x');
    }).code,
  ).toBe('STORE_FULL');
  return count - 1;
}

test('entries that expired while the member was stopped refuse no write', async () => {
  const { network, start } = simulateStores({ size: 0, limits: { maxBytes: 20_000 } });
  const disk = new Disk();
  const first = start({ disk });
  await network.settle(first.loaded);
  const fitted = fill(first.createMap('a', { ttl: 10_000 }));
  await network.settle(first.close());
  await network.run(12_000);
  const second = start({ disk });
  await network.settle(second.loaded);
  expect(fill(second.createMap('b'))).toBe(fitted);
  await network.run(11_000);
  expect(second.stats()).toMatchObject({ records: fitted, bytes: first.stats().bytes });
});

test('entries that have expired and wait to be swept refuse no write', async () => {
  const { stores, network, hostOf } = simulateStores({ size: 1, limits: { maxBytes: 20_000 } });
  const fitted = fill(stores[0].createMap('a', { ttl: 100 }));
  network.pause(hostOf(stores[0]), 1000);
  await network.run(500);
  expect(fill(stores[0].createMap('b'))).toBe(fitted);
});

test('a collection whose entries are all hidden leaves room for another', async () => {
  const { stores, hostOf } = simulateStores({ size: 1, limits: { maxCollections: 1 } });
  const [store] = stores;
  store.createMap('a', { ttl: 10_000 }).set('k', 1);
  hostOf(store).setClockOffset(12_000);
  store.createMap('b').set('k', 1);
  expect(thrownBy(() => store.createMap('c').set('k', 1)).code).toBe('TOO_MANY_COLLECTIONS');
});
