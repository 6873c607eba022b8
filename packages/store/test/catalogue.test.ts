import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { reachableBytes } from '../../../test/support/memory.js';
import { createStore } from '../src/index.js';
import { thrownBy } from './stores.js';

const schema = { '~standard': { validate: (value) => ({ value }) } };

function storeWithWarnings() {
  const warnings = [];
  return { warnings, store: createStore({ onWarning: (warning) => warnings.push(warning) }) };
}

async function collectGarbage() {
  await setImmediate();
  reachableBytes();
  await setImmediate();
}

test.each([
  ['createMap', {}, { ttl: 1000, schema }, /"c".*ttl is Infinity, not 1000; it has no schema/],
  ['createMap', { ttl: 5 }, { ttl: 6 }, /ttl is 5, not 6/],
  ['createMap', {}, { conflicts: 'throw' }, /conflicts is lww, not throw/],
  ['createSet', {}, { createId: () => 1 }, /it has no createId/],
  ['createExpiringSet', { ttl: 5 }, { ttl: 6 }, /ttl is 5, not 6/],
  ['createSessionMap', { ttl: 5 }, { ttl: 6 }, /ttl is 5, not 6/],
  ['createCounters', { window: 5 }, { window: 6 }, /window is 5, not 6/],
])('%s with %o is not opened again with %o', (create, first, second, message) => {
  const store = createStore();
  const opened = store[create]('c', first);
  expect(thrownBy(() => store[create]('c', second))).toMatchObject({
    code: 'COLLECTION_MISMATCH',
    message: expect.stringMatching(message),
  });
  expect(store[create]('c', first)).toBe(opened);
});

test.each([
  ['createSet', {}],
  ['createExpiringSet', { ttl: 5 }],
])('%s in a reloaded module takes a new function and schema', (create, options) => {
  const { store, warnings } = storeWithWarnings();
  const load = (createId) => store[create]('s', { ...options, schema: { ...schema }, createId });
  expect(load((doc) => doc.id)).toBe(load((it) => it.id));
  expect(warnings).toMatchObject([{ code: 'OPTIONS_IGNORED' }]);
});

test('a second opening with the same options, the defaults or none is no news', () => {
  const { store, warnings } = storeWithWarnings();
  for (const options of [{ ttl: 5, schema }, { ttl: 5, schema, conflicts: 'lww' }, undefined]) {
    store.createMap('m', options);
  }
  for (const _ of [1, 2]) store.createSet('s', { createId: (doc) => doc.id });
  expect(warnings).toEqual([]);
});

test.each(['createMap', 'createSessionMap'])(
  '%s in a reloaded module gives the first collection, and warns once',
  (create) => {
    const { store, warnings } = storeWithWarnings();
    const load = (user) =>
      store[create]('m', { ttl: 60_000, schema: { ...schema }, indexes: { user } });
    const first = load((value) => value.user);
    first.set('k', { user: 7 });
    for (const _ of [1, 2]) expect(load((it) => it.user)).toBe(first);
    expect(first.keysBy('user', 7)).toEqual(['k']);
    expect(warnings).toMatchObject([
      { message: expect.stringMatching(/another schema; it has another index "user".*reloaded/) },
    ]);
  },
);

test('collections that are empty and unreferenced are freed', async () => {
  const { store, warnings } = storeWithWarnings();
  for (let count = 0; count < 20_000; count++) {
    const map = store.createMap(`cart:${count}`, { ttl: 60_000 });
    map.set('k', 1);
    map.delete('k');
  }
  await expect
    .poll(() => collectGarbage().then(() => store.collections().length))
    .toBeLessThanOrEqual(1000);
  expect(warnings).toMatchObject([{ message: expect.stringContaining('From "cart:1000" on') }]);
});

test('a collection keeps its options if it was among the first, holds data or is referenced', async () => {
  const { store } = storeWithWarnings();
  for (let count = 0; count < 1000; count++) store.createMap(`plain:${count}`);
  store.createMap('declared', { ttl: 1 });
  for (let count = 0; count < 1000; count++) store.createMap(`filler:${count}`, { ttl: 2 });
  store.createMap('holds data', { ttl: 60_000 }).set('k', 1);
  const referenced = store.createMap('referenced', { ttl: 3 });
  store.createMap('freed', { ttl: 4 });
  await expect.poll(() => collectGarbage().then(() => store.map('freed').ttl)).toBe(Infinity);
  expect(['declared', 'holds data'].map((name) => store.map(name).ttl)).toEqual([1, 60_000]);
  expect(store.map('referenced')).toBe(referenced);
});

test('a cache for each user is freed once it is empty and unused, and no other is', async () => {
  const store = createStore();
  const inUse = (() => {
    for (let user = 0; user < 3000; user++) store.createCache(`user:${user}`).get('k');
    store.createCache('filled').set('k', 1);
    return store.createCache('small', { maxBytes: 4096 });
  })();
  await collectGarbage();
  expect(Object.keys(store.stats().caches).length).toBeLessThan(1010);
  expect(store.createCache('filled').get('k')).toBe(1);
  for (let n = 0; n < 100; n++) inUse.set(`${n}`, n);
  expect(inUse.stats().bytes).toBeLessThanOrEqual(4096);
});
