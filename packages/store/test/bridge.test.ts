import { expect, test } from 'vitest';
import { Disk } from './disk.js';
import { simulateStores } from './stores.js';

const TTL = 10_000;

function importInto(store, name, adds, removals = []) {
  const skipped = [];
  const state = { adds: new Map(Object.entries(adds)), removals };
  store.bridge.import(name, state, ({ code }) => skipped.push(code));
  return skipped;
}

const exported = (store, name) => [...store.bridge.export(name)];

async function withCodes(options = {}) {
  const world = simulateStores(options);
  await world.network.run(100);
  const codes = world.stores.map((store) => store.createExpiringSet('codes', { ttl: TTL }));
  return { ...world, codes, now: () => Math.floor(world.hostOf(world.stores[0]).clock.now()) };
}

test('an import keeps its ts, is pushed to peers, and expires by that ts', async () => {
  const { network, stores, codes, now } = await withCodes();
  const changes = [];
  codes[0].watch((change) => changes.push(change));
  const ts = now() - 4_000;
  importInto(stores[0], 'codes', { x: { doc: 1, ts }, stale: { doc: 2, ts: now() - TTL } });
  await network.run(10);
  for (const set of codes) expect([...set]).toEqual([{ id: 'x', doc: 1, ts }]);
  expect(changes).toEqual([{ type: 'set', key: 'x', value: 1, local: false }]);
  await network.run(6_100);
  expect(stores.map((store) => store.stats().records)).toEqual([0, 0]);
});

test('an import skips the schema, a known id and a removed id', () => {
  const [store] = simulateStores({ size: 1 }).stores;
  const validate = (value) => (value === 'ours' ? { value } : { issues: [{ message: 'no' }] });
  const set = store.createSet('s', { schema: { '~standard': { version: 1, validate } } });
  set.add('ours', { id: 'known' });
  set.remove(set.add('ours', { id: 'removed' }).id);
  const theirs = { doc: 'theirs' };
  importInto(store, 's', { known: theirs, removed: theirs, both: theirs, x: theirs }, ['both']);
  expect(Object.values(set.state().adds)).toEqual([
    { id: 'known', doc: 'ours' },
    { id: 'x', doc: 'theirs' },
  ]);
});

test('an import that breaks a limit is skipped, and the rest go on', async () => {
  const limits = { maxKeyBytes: 8, maxValueBytes: 20, maxDepth: 2 };
  const { stores, codes, now } = await withCodes({ limits });
  const entry = (doc) => ({ doc, ts: now() });
  const skipped = importInto(stores[0], 'codes', {
    ['k'.repeat(9)]: entry(1),
    large: entry('v'.repeat(21)),
    deep: entry([[[1]]]),
    timeless: { doc: 1 },
    good: entry(1),
  });
  expect(skipped).toEqual(['KEY_TOO_LARGE', 'VALUE_TOO_LARGE', 'VALUE_TOO_DEEP', 'INVALID_VALUE']);
  expect([...codes[0].keys()]).toEqual(['good']);
});

test('take refuses an import at once, on every member, unless duplicates are allowed', async () => {
  const { network, stores, codes, now } = await withCodes();
  importInto(stores[0], 'codes', { x: { doc: 1, ts: now() } });
  await network.run(10);
  for (const set of codes)
    await expect(set.take('x')).rejects.toMatchObject({ code: 'ISSUER_UNREACHABLE' });
  expect(await codes[1].take('x', { onUnreachable: 'allow-duplicates' })).toMatchObject({ doc: 1 });
  await network.run(10);
  expect(codes[0].isRemoved('x')).toBe(true);
});

test.each([1, 2, 3, 4, 5, 6])(
  'an echo that came first yields to its record, seed %i',
  async (seed) => {
    const { network, stores, link, converge } = await withCodes({ seed, linked: false });
    const [a, b] = stores;
    for (const store of stores) store.createSet('plain');
    for (const name of ['codes', 'plain']) a.set(name).add(new Date(5), { id: 'x' });
    await network.run(50);
    for (const name of ['codes', 'plain'])
      importInto(b, name, { x: JSON.parse(JSON.stringify(exported(a, name)[0])) });
    link(a, b);
    await converge();
    for (const name of ['codes', 'plain'])
      expect(await network.settle(b.set(name).take('x'))).toMatchObject({ doc: new Date(5) });
  },
);

test('a state that is repeated for ever brings nothing back, and leaves nothing', async () => {
  const { network, stores, codes, now } = await withCodes();
  const adds = {
    ours: { doc: 1, ts: now() },
    theirs: { doc: 2, ts: now() },
    ahead: { doc: 3, ts: now() + TTL },
  };
  importInto(stores[0], 'codes', adds);
  codes[0].remove('ours');
  for (let elapsedMs = 0; elapsedMs < 4 * TTL; elapsedMs += 250) {
    for (const store of stores) importInto(store, 'codes', adds, ['theirs', 'ahead', 'orphan']);
    await network.run(250);
    expect(codes.flatMap((set) => [...set])).toEqual([]);
    if (elapsedMs > 2 * TTL) expect(stores[0].stats().records).toBe(0);
  }
});

test('a removal with no add bars its id on every member, for as long as the add could live', async () => {
  const { network, stores, codes, now } = await withCodes();
  const ts = now();
  importInto(stores[0], 'codes', {}, ['x']);
  await network.run(TTL - 100);
  for (const store of stores) importInto(store, 'codes', { x: { doc: 1, ts } });
  expect(codes.map((set) => set.isRemoved('x'))).toEqual([true, true]);
});

test('peers that repeat different removals with no add leave nothing', async () => {
  const { network, stores } = await withCodes();
  const peers = ['x', 'y'].map((id) => ({ adds: new Map(), removals: [id] }));
  for (let elapsedMs = 0; elapsedMs < 2 * TTL; elapsedMs += 250) {
    for (const peer of peers) stores[0].bridge.import('codes', peer, expect.unreachable, peer);
    await network.run(250);
  }
  expect(stores.map((store) => store.stats().records)).toEqual([0, 0]);
});

test('no echo of an export can outlive its entry', async () => {
  const { stores, codes, now } = await withCodes();
  for (const [id, ttl] of Object.entries({
    short: 1_000,
    usual: TTL,
    long: 2 * TTL,
    ever: Infinity,
  }))
    codes[0].add(0, { id, ttl });
  expect(exported(stores[0], 'codes').map(({ ts }) => ts - now())).toEqual([1_000 - TTL, 0, 0, 0]);

  const plain = stores[0].createSet('plain');
  plain.add(0, { id: 'expiring', ttl: 1_000 });
  plain.add(0, { id: 'lasting' });
  plain.remove(plain.add(0, { id: 'removed' }).id);
  expect(exported(stores[0], 'plain')).toEqual([{ id: 'lasting', doc: 0 }, 'removed']);
});

test('imports are stored, and a restart does not come to own them', async () => {
  const { network, start } = simulateStores({ size: 0 });
  const disk = new Disk();
  const first = start({ disk });
  await network.settle(first.loaded);
  first.createSet('s');
  importInto(first, 's', { x: { doc: 1 } }, ['y']);
  await network.settle(first.close());

  const second = start({ disk });
  await network.settle(second.loaded);
  expect(second.set('s').state()).toEqual({
    adds: { x: { id: 'x', doc: 1 } },
    removals: { y: 'y' },
  });
  await expect(second.set('s').take('x')).rejects.toMatchObject({ code: 'ISSUER_UNREACHABLE' });
});
