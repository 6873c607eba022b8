import { seededRandom } from '@uncorded/transport';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { SortedKeys } from '../src/changes/sorted-keys.js';
import { createStore } from '../src/index.js';
import { simulateStores, thrownBy } from './stores.js';

test('a map reads as a Map does', () => {
  const map = createStore().createMap('m');
  map.set('user:1', 'ann');
  map.set('user:2', null);
  map.set('', 3);
  expect([map.size, map.has('user:2'), map.get('user:2'), map.get('none')]).toEqual([
    3,
    true,
    null,
    undefined,
  ]);
  expect([...map]).toEqual([
    ['user:1', 'ann'],
    ['user:2', null],
    ['', 3],
  ]);
  expect([...map.keys({ prefix: 'user:' })]).toEqual(['user:1', 'user:2']);
  expect([...map.values({ prefix: 'user:1' })]).toEqual(['ann']);
  expect([map.delete('user:1'), map.delete('user:1')]).toEqual([true, false]);
  map.clear({ prefix: 'user:' });
  expect([...map.entries()]).toEqual([['', 3]]);
  map.clear();
  expect(map.size).toBe(0);
});

test.each([
  (map) => map.clear('user:'),
  (map) => map.clear({ prefx: 'user:' }),
  (map) => map.clear({ prefix: null }),
  (map) => map.set('k', 2, 60_000),
  (map) => map.set('k', 2, new Date()),
  (map) => map.set('k', 2, { expires: 5 }),
  (map) => map.waitFor('k', 50),
  (map) => map.page({ size: 5 }),
  (map) => map.watch(() => {}, { signal: new AbortController() }),
  (_, store) => store.createMap('n', 60_000),
  (_, store) => store.createMap('n', { TTL: 60_000 }),
  (_, store) => store.createSet('s').add(1, { ID: 'x' }),
])('a wrong option is refused, not ignored: %s', async (call) => {
  const store = createStore();
  const map = store.createMap('m', null);
  map.set('k', 1, null);
  await expect(async () => call(map, store)).rejects.toMatchObject({ code: 'INVALID_OPTION' });
  expect([...map]).toEqual([['k', 1]]);
});

test('concurrent writes are siblings until a write replaces them all', async () => {
  const {
    stores: [a, b],
    network,
    link,
    converge,
  } = simulateStores({ linked: false });
  const lenient = a.createMap('m');
  const strict = b.createMap('m', { conflicts: 'throw' });
  strict.set('k', 'first');
  await network.run(5);
  lenient.set('k', 'second');
  link(a, b);
  await converge();

  expect(lenient.get('k')).toBe('second');
  expect(lenient.siblings('k').map(({ value }) => value)).toEqual(['second', 'first']);
  const conflict = thrownBy(() => strict.get('k'));
  expect([conflict.code, conflict.siblings]).toEqual(['CONFLICT', lenient.siblings('k')]);
  expect(JSON.stringify({ ...conflict, message: conflict.message })).not.toContain('first');

  strict.set('k', 'both');
  await converge();
  expect([strict.get('k'), lenient.siblings('k').length]).toEqual(['both', 1]);
});

test('a write beats a concurrent delete', async () => {
  const {
    stores: [a, b],
    converge,
  } = simulateStores();
  a.createMap('m').set('k', 1);
  await converge();
  a.createMap('m').delete('k');
  b.createMap('m').set('k', 2);
  await converge();
  expect(a.createMap('m').get('k')).toBe(2);
});

test('a schema checks local writes, and what it makes of them is stored', () => {
  const schema = z.object({ tags: z.array(z.string()), role: z.string().default('guest') });
  const map = createStore().createMap('m', { schema });
  map.set('k', { tags: [] });
  expect(thrownBy(() => map.set('k', { tags: ['a', 1] }))).toMatchObject({
    code: 'INVALID_VALUE',
    path: 'value.tags[1]',
  });
  expect(map.get('k')).toEqual({ tags: [], role: 'guest' });
});

test('a schema that is asynchronous, or none, is refused', () => {
  const store = createStore();
  const map = store.createMap('m', { schema: z.string().refine(async () => true) });
  expect(() => map.set('k', 'v')).toThrow('synchronous');
  expect(thrownBy(() => store.createMap('n', { schema: {} })).code).toBe('INVALID_OPTION');
});

test('pages come in order of key, and follow the writes between them', async () => {
  const {
    stores: [store],
    network,
  } = simulateStores({ size: 1 });
  const map = store.createMap('m');
  const keys = Array.from({ length: 5000 }, (_, index) => `k${(index * 7919) % 5000}`);
  for (const key of [...keys, 'a', 'z']) map.set(key, key);

  const first = map.page({ prefix: 'k', limit: 700 });
  map.delete('k999');
  map.set('k99999', 'k99999');
  map.delete(keys[0]);
  map.set(keys[0], keys[0]);
  const seen = [];
  for (
    let page = await network.settle(first);
    ;
    page = await map.page({ prefix: 'k', limit: 700, after: page.next })
  ) {
    seen.push(...page.items);
    if (page.next === undefined) break;
    map.delete('k998');
  }
  const expected = [...keys, 'k99999'].filter((key) => key !== 'k999' && key !== 'k998').sort();
  expect(seen).toEqual(expected.map((key) => [key, key]));
});

test('a page is right whenever writes came during the sort, and no turn has to catch up on them all', async () => {
  const { stores, network, hostOf } = simulateStores({ size: 1 });
  const map = stores[0].createMap('m');
  const random = seededRandom(1);
  const anyKey = () => `k${Math.floor(random.fraction() * 40_000)}`;
  for (let count = 0; count < 20_000; count++) map.set(anyKey(), 1);
  const put = vi.spyOn(SortedKeys.prototype, 'put');
  onTestFinished(() => put.mockRestore());

  let isSorting = true;
  const putsByTurn = [];
  function writeInEachTurn() {
    putsByTurn.push(put.mock.calls.length);
    put.mockClear();
    if (!isSorting) return;
    for (let count = 0; count < 500; count++) {
      map.set(anyKey(), 1);
      map.delete(anyKey());
    }
    hostOf(stores[0]).clock.soon(writeInEachTurn);
  }
  writeInEachTurn();
  await network.settle(
    map.page().then(() => {
      isSorting = false;
    }),
  );
  await network.run(1);
  expect((await map.pageOfKeys({ limit: 40_000 })).items).toEqual([...map.keys()].sort());
  expect(putsByTurn.reduce((sum, puts) => sum + puts)).toBeGreaterThan(8000);
  expect(Math.max(...putsByTurn)).toBeLessThanOrEqual(3000);
});

test('a page of large values ends early, and says where to go on', async () => {
  const map = createStore().createMap('m');
  for (const key of 'abc') map.set(key, new Uint8Array(3 * 1024 * 1024));
  const page = await map.page();
  expect([page.items.length, page.next]).toEqual([2, 'b']);
});

test.each(['createMap', 'createSet'])('%s: clear refuses a prefix that is undefined', (create) => {
  const collection = simulateStores({ size: 1 }).stores[0][create]('c');
  const fill = () => (collection.add ? collection.add(1) : collection.set('k', 1));
  fill();
  expect(thrownBy(() => collection.clear({ prefix: undefined })).code).toBe('INVALID_OPTION');
  expect(thrownBy(() => collection.clear({ prefx: undefined })).code).toBe('INVALID_OPTION');
  expect(collection.size).toBe(1);
  for (const options of [undefined, {}]) {
    fill();
    collection.clear(options);
    expect(collection.size).toBe(0);
  }
});
