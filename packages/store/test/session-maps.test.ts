import { expect, test } from 'vitest';
import { createStore } from '../src/index.js';
import { Disk } from './disk.js';
import { simulateStores, thrownBy } from './stores.js';

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
const open = (store, options = {}) => store.createSessionMap('s', { ttl: MINUTE, ...options });

/** Two stores that both hold the session `k`, and are then cut apart. */
async function cutApart(options, storeOptions) {
  const simulation = simulateStores(storeOptions);
  const { stores, links, link, converge, network } = simulation;
  const [a, b] = stores.map((store) => open(store, options));
  a.set('k', 'first');
  await converge();
  links[0].cut();
  const heal = async () => {
    link(...stores);
    await converge();
  };
  const keepTouching = async (map, durationMs) => {
    for (let ms = 0; ms < durationMs; ms += MINUTE / 4) {
      await network.run(MINUTE / 4);
      expect(map.touch('k')).toBe(true);
    }
  };
  return { ...simulation, a, b, heal, keepTouching, shown: () => [a.get('k'), b.get('k')] };
}

test('it reads as a map does', async () => {
  const sessions = open(createStore());
  expect([sessions.set('a', { n: 1 }), sessions.set('b', null)]).toEqual([true, true]);
  const entries = [
    ['a', { n: 1 }],
    ['b', null],
  ];
  expect([[...sessions], (await sessions.page()).items]).toEqual([entries, entries]);
  expect([sessions.size, [...sessions.values()]]).toEqual([2, [{ n: 1 }, null]]);
  expect(sessions.siblings('a')).toEqual([{ value: { n: 1 }, ts: expect.any(Number) }]);
  expect(await sessions.waitFor('a')).toEqual({ n: 1 });
  sessions.clear();
  expect([sessions.size, sessions.isDeleted('a'), sessions.isDeleted('c')]).toEqual([
    0,
    true,
    false,
  ]);
});

test('a deleted key is neither set nor touched again, and nothing is written', async () => {
  const store = createStore();
  const sessions = open(store);
  sessions.set('k', 1);
  expect([sessions.delete('k'), sessions.delete('unseen')]).toEqual([true, false]);
  const before = store.stats().stateHash;
  for (const key of ['k', 'unseen']) {
    expect([sessions.set(key, 2), sessions.touch(key), sessions.delete(key)]).toEqual([
      false,
      false,
      false,
    ]);
    expect(await sessions.waitFor(key, { timeout: DAY })).toBeUndefined();
  }
  expect([sessions.touch('never set'), store.stats().stateHash]).toEqual([false, before]);
});

test.each([
  ['set', (map) => map.set('k', 'stale')],
  ['touch', (map) => map.touch('k')],
])('a delete beats a later %s that had not seen it', async (_, write) => {
  const { a, b, network, heal, shown } = await cutApart();
  a.delete('k');
  await network.run(MINUTE / 2);
  expect(write(b)).toBe(true);
  await heal();
  expect([...shown(), b.isDeleted('k')]).toEqual([undefined, undefined, true]);
});

test.each([
  [{}, DAY],
  [{ ttl: 2 * DAY }, 2 * DAY],
  [{ rememberDeletes: 5000 }, 5000],
])('with %o a delete is remembered for %i ms, and then leaves nothing', async (options, ms) => {
  const { stores, network, hostOf } = simulateStores({ size: 1 });
  const sessions = open(stores[0], options);
  sessions.delete('k');
  network.pause(hostOf(stores[0]), ms - 10);
  await network.run(ms - 10);
  expect(sessions.set('k', 1)).toBe(false);
  await network.run(1100);
  expect([stores[0].stats().records, sessions.set('k', 1)]).toEqual([0, true]);
});

test('a touch writes only if it adds a tenth, and never shortens a life', async () => {
  const { stores, network, hostOf } = simulateStores({ size: 1 });
  const sessions = open(stores[0]);
  const left = () => sessions.expiresAt('k') - hostOf(stores[0]).clock.now();
  sessions.set('k', 1);
  await network.run(5000);
  for (const options of [undefined, { ttl: 1 }, { ttl: 0 }, { expiresAt: 5 }]) {
    expect([sessions.touch('k', options), left()]).toEqual([true, 55_000]);
  }
  await network.run(1000);
  expect([sessions.touch('k'), left(), stores[0].stats().writes]).toEqual([true, MINUTE, 2]);
  expect([sessions.touch('k', { ttl: DAY * 2 }), left()]).toEqual([true, DAY * 2]);
  expect([sessions.touch('k', { ttl: Infinity }), left()]).toEqual([true, Infinity]);
});

test('a touch does not bring back a session that has expired', async () => {
  const { stores, network } = simulateStores({ size: 1 });
  const sessions = open(stores[0]);
  sessions.set('k', 1);
  await network.run(MINUTE);
  expect([sessions.touch('k'), sessions.has('k'), sessions.size]).toEqual([false, false, 0]);
});

test('a later touch of the old value does not undo a set', async () => {
  const { a, b, network, heal, shown } = await cutApart();
  a.set('k', 'demoted');
  await network.run(MINUTE / 2);
  b.touch('k');
  await heal();
  expect(shown()).toEqual(['demoted', 'demoted']);
});

test('two sets in one millisecond keep their order against a touch of the first', async () => {
  const { stores, network, converge, hostOf } = simulateStores();
  const [a, b] = stores.map((store) => open(store));
  await network.run(100);
  a.set('k', 'z');
  hostOf(stores[0]).setClockOffset(-(await network.until(() => b.has('k'))));
  expect(b.touch('k', { ttl: DAY })).toBe(true);
  a.set('k', 'a');
  await converge();
  expect([a.get('k'), b.get('k')]).toEqual(['a', 'a']);
});

test('an old value that was touched does not surface when a newer one has expired', async () => {
  const { a, b, network, heal, shown } = await cutApart();
  b.touch('k', { ttl: DAY });
  await network.run(10);
  a.set('k', 'brief', { ttl: 1000 });
  await network.run(5 * MINUTE);
  await heal();
  expect(shown()).toEqual([undefined, undefined]);
});

test('a set that shortens a life is not lengthened by the touch that it replaced', async () => {
  const { stores, network, converge, hostOf } = simulateStores();
  const [a, b] = stores.map((store) => open(store));
  hostOf(stores[1]).setClockOffset(5000);
  a.set('k', 1);
  await converge();
  b.touch('k', { ttl: DAY });
  await converge();
  a.set('k', 2, { ttl: 10_000 });
  await network.run(10_000);
  expect([a.has('k'), b.has('k')]).toEqual([false, false]);
});

test('a session in use outlives a member that missed its touches', async () => {
  const { b, heal, keepTouching, shown } = await cutApart({ rememberDeletes: 1000 });
  await keepTouching(b, 3 * MINUTE);
  expect(shown()).toEqual([undefined, 'first']);
  await heal();
  expect(shown()).toEqual(['first', 'first']);
});

test('a session in use outlives a set beyond the cut, and takes its value', async () => {
  const { a, b, heal, keepTouching, shown } = await cutApart();
  const changes = [];
  b.watch((change) => changes.push(change));
  a.set('k', 'demoted');
  await keepTouching(b, 3 * MINUTE);
  await heal();
  expect(shown()).toEqual(['demoted', 'demoted']);
  expect(changes).toEqual([{ type: 'set', key: 'k', value: 'demoted', local: false }]);
});

test('a set of which only the version is left still ends an older value', async () => {
  const { a, b, heal, keepTouching, shown } = await cutApart({}, { isMissingPeers: () => false });
  a.set('k', 'demoted');
  await keepTouching(b, 3 * MINUTE);
  await heal();
  expect(shown()).toEqual([undefined, undefined]);
});

test('a session in use outlives a member on which only its version is left', async () => {
  const { b, heal, keepTouching, shown } = await cutApart({}, { isMissingPeers: () => false });
  await keepTouching(b, 3 * MINUTE);
  await heal();
  expect(shown()).toEqual(['first', 'first']);
});

test('a touch from a clock that is ahead does not make the others skip theirs', async () => {
  const { stores, network, converge, hostOf } = simulateStores();
  const [a, b] = stores.map((store) => open(store, { rememberDeletes: 1000 }));
  hostOf(stores[1]).setClockOffset(DAY);
  b.set('k', 1);
  await converge();
  for (let step = 0; step < 8; step++) {
    await network.run(MINUTE / 2);
    expect(a.touch('k')).toBe(true);
  }
});

test('an earlier touch from a clock that is ahead does not cut a later one short', async () => {
  const { a, b, stores, network, hostOf, heal, shown } = await cutApart({ rememberDeletes: 1000 });
  await network.run(10_000);
  hostOf(stores[0]).setClockOffset(45_000);
  expect(a.touch('k')).toBe(true);
  hostOf(stores[0]).setClockOffset(0);
  await network.run(40_000);
  expect(b.touch('k')).toBe(true);
  await heal();
  await network.run(MINUTE / 2);
  expect(shown()).toEqual(['first', 'first']);
});

test('a touch from before a set does not lengthen it by way of a third member', async () => {
  const { stores, network, link, converge } = simulateStores({ size: 3, linked: false });
  const [a, b, c] = stores.map((store) => open(store));
  a.set('k', 'first');
  await network.run(10);
  b.set('k', 'second');
  await network.run(10);
  a.touch('k', { ttl: DAY });
  await network.run(10);
  c.set('k', 'brief', { ttl: 1000 });
  await network.run(10);
  link(stores[0], stores[1]);
  await converge(stores[0], stores[1]);
  link(stores[1], stores[2]);
  await converge(stores[1], stores[2]);
  await network.run(1000);
  expect([b.get('k'), c.get('k')]).toEqual([undefined, undefined]);
});

test('a restart keeps sessions and deletes, and a set during the load replaces the stored one', async () => {
  const { network, start } = simulateStores({ size: 0 });
  const disk = new Disk();
  const first = start({ disk });
  for (const key of ['kept', 'replaced', 'deleted']) open(first).set(key, 'old');
  open(first).delete('deleted');
  await network.settle(first.close());
  const second = start({ disk });
  for (const key of ['replaced', 'deleted']) open(second).set(key, 'new');
  await network.settle(second.loaded);
  expect(Object.fromEntries(open(second))).toEqual({ kept: 'old', replaced: 'new' });
  expect(second.stats().records).toBe(3);
});

test('it has a namespace of its own, also for watches', async () => {
  const store = createStore();
  const seen = [];
  for (const kind of [undefined, 'session-map']) {
    store.watch((change) => seen.push([kind, change.kind, change.value]), {
      collection: 's',
      kind,
    });
  }
  store.createMap('s').set('k', 'in the map');
  open(store).set('k', 'in the sessions');
  await Promise.resolve();
  expect(seen).toEqual([
    [undefined, 'map', 'in the map'],
    ['session-map', 'session-map', 'in the sessions'],
  ]);
  expect(store.collections()).toEqual([
    { name: 's', kind: 'map', size: 1 },
    { name: 's', kind: 'session-map', size: 1 },
  ]);
});

test('an export keeps a deleted session deleted, wherever it is restored', () => {
  const [from, to] = [createStore(), createStore()];
  open(from).set('live', { n: 1 });
  open(from).delete('gone');
  open(to).set('gone', 'stale');
  const restore = () =>
    Array.from(from.backup.items('session-map', 's'), (item) => to.backup.prepare(item).apply());
  expect([restore(), restore()]).toEqual([
    ['written', 'removed'],
    ['present', 'present'],
  ]);
  expect([[...open(to)], open(to).set('gone', 1)]).toEqual([[['live', { n: 1 }]], false]);
});

test('a view needs a ttl for a new key, and renews a key for as long as it last lived', async () => {
  const { stores, network, hostOf } = simulateStores({ size: 1 });
  const view = stores[0].view('session-map', 's');
  expect(thrownBy(() => view.set('k', 1)).code).toBe('INVALID_OPTION');
  expect([view.touch('k'), view.set('k', 1, { ttl: 1000 })]).toEqual([false, true]);
  await network.run(500);
  view.touch('k');
  expect(view.expiresAt('k') - hostOf(stores[0]).clock.now()).toBe(1000);
});

test.each([
  ['INVALID_OPTION', (store) => store.createSessionMap('t')],
  ['INVALID_OPTION', (store) => store.createSessionMap('t', { ttl: 1, rememberDeletes: 0 })],
  ['INVALID_OPTION', (store) => store.createSessionMap('t'.repeat(201), { ttl: 1 })],
  ['INVALID_OPTION', (store) => store.createSet('$uncorded:session-map:s')],
  ['INVALID_OPTION', (store) => open(store).touch('k', { keepTtl: true })],
  ['INVALID_KEY', (store) => open(store).delete(undefined)],
  ['INVALID_VALUE', (store) => open(store).set('k', Number.NaN)],
  ['COLLECTION_MISMATCH', (store) => open(store, { ttl: 5 })],
  ['COLLECTION_MISMATCH', (store) => open(store, { indexes: { user: () => 1 } })],
])('%s, and nothing changes: %s', (code, call) => {
  const store = createStore();
  open(store).set('k', 1);
  const before = [store.stats().stateHash, store.collections()];
  expect(thrownBy(() => call(store)).code).toBe(code);
  expect([store.stats().stateHash, store.collections()]).toEqual(before);
});
