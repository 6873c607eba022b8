import { expect, test } from 'vitest';
import { createStore } from '../src/index.js';
import { simulateStores, thrownBy } from './stores.js';

test('an add gets a random UUID, and returns a copy', () => {
  const set = createStore().createSet('s');
  const doc = { user: 'ann' };
  const entry = set.add(doc);
  doc.user = 'bob';
  expect(entry).toStrictEqual({ id: expect.any(String), doc: { user: 'ann' } });
  expect([set.get(entry.id), set.has(entry.id), set.size]).toEqual([entry, true, 1]);
  expect([[...set], [...set.keys()], [...set.values()]]).toEqual([
    [entry],
    [entry.id],
    [entry.doc],
  ]);

  const ids = new Set(Array.from({ length: 1000 }, () => set.add(0).id));
  expect(ids.size).toBe(1000);
  for (const id of ids)
    expect(id).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
});

test('a given id serves once', () => {
  const set = createStore().createSet('s');
  const entry = set.add('first', { id: 'x' });
  expect(thrownBy(() => set.add('second', { id: 'x' })).code).toBe('ID_EXISTS');
  expect([set.remove('x'), set.remove('x'), set.get('x')]).toEqual([entry, undefined, undefined]);
  expect(thrownBy(() => set.add('third', { id: 'x' })).code).toBe('ID_EXISTS');
});

test('removing an id that was never seen leaves nothing behind', () => {
  const store = createStore();
  expect([store.createSet('s').remove('x'), store.createSet('s').get(undefined)]).toEqual([
    undefined,
    undefined,
  ]);
  expect(store.stats().records).toBe(0);
});

test('createId may give a number, or an id again', () => {
  const set = createStore().createSet('s', { createId: (doc) => doc.number });
  set.add({ number: 7, version: 1 });
  set.add({ number: 7, version: 2 });
  expect([set.size, set.get(7)]).toEqual([1, { id: '7', doc: { number: 7, version: 2 } }]);
  set.remove(7);
  set.add({ number: 7, version: 3 });
  expect(set.has('7')).toBe(false);
  expect(thrownBy(() => set.add({})).code).toBe('INVALID_KEY');
});

test('state lists adds and removals, whatever their ids', () => {
  const set = createStore().createSet('s');
  set.add(1, { id: '__proto__' });
  set.add(2, { id: 'constructor' });
  set.remove('constructor');
  expect(JSON.stringify(set.state())).toBe(
    '{"adds":{"__proto__":{"id":"__proto__","doc":1}},"removals":{"constructor":"constructor"}}',
  );
});

test('a removal beats an add of the same id elsewhere', async () => {
  const {
    stores: [a, b],
    link,
    converge,
  } = simulateStores({ linked: false });
  a.createSet('s').add('here', { id: 'x' });
  a.createSet('s').clear();
  b.createSet('s').add('there', { id: 'x' });
  link(a, b);
  await converge();
  for (const store of [a, b])
    expect(store.createSet('s').state()).toEqual({ adds: {}, removals: { x: 'x' } });
});

test('a name is one collection, of one kind', async () => {
  const {
    stores: [a, b],
    converge,
  } = simulateStores();
  const set = a.createSet('s');
  expect(a.createSet('s')).toBe(set);
  expect(a.set('s')).toBe(set);
  for (const open of [
    () => a.createMap('s'),
    () => a.map('s'),
    () => a.createExpiringSet('s', { ttl: 1 }),
  ]) {
    expect(thrownBy(open).code).toBe('COLLECTION_MISMATCH');
  }
  set.add(1);
  await converge();
  expect(thrownBy(() => b.createMap('s')).code).toBe('COLLECTION_MISMATCH');
  expect(b.map('unused').get('k')).toBeUndefined();
  expect(b.collections()).toEqual([{ name: 's', kind: 'set', size: 1 }]);
});

test('members that race to use one name for both kinds lose nothing', async () => {
  const {
    stores: [a, b],
    converge,
  } = simulateStores();
  a.createSet('x').add('in the set', { id: 'k' });
  b.createMap('x').set('k', 'in the map');
  await converge();
  expect([b.set('x').get('k').doc, a.map('x').get('k')]).toEqual(['in the set', 'in the map']);
});

test.each([
  ['no ttl', (store) => store.createExpiringSet('s', {})],
  ['a ttl of zero', (store) => store.createExpiringSet('s', { ttl: 0 })],
  ['a ttl on a plain set', (store) => store.createSet('s', { ttl: 5 })],
  ['an empty name', (store) => store.createSet('')],
  ['an unknown conflict rule', (store) => store.createMap('m', { conflicts: 'merge' })],
])('%s is refused', (_, open) => {
  const store = createStore();
  expect(thrownBy(() => open(store)).code).toBe('INVALID_OPTION');
  expect(store.collections()).toEqual([]);
});

test('a closed store can be read, and takes no writes', () => {
  const store = createStore();
  const set = store.createSet('s');
  const { id } = set.add(1);
  store.close();
  for (const write of [
    () => set.add(2),
    () => set.remove(id),
    () => store.createMap('m').set('k', 1),
  ]) {
    expect(thrownBy(write).code).toBe('CLOSED');
  }
  expect(set.has(id)).toBe(true);
});
