import { expect, test } from 'vitest';
import { z } from 'zod';
import { simulateGroup } from './group.js';

test('of the callers on all members, one wins a key and one takes it', async () => {
  const { members, settle } = await simulateGroup({ size: 5 });
  const contests = await settle(
    Promise.all(members.map(({ keys, id }) => keys.setIfAbsent('k', { id }))),
  );
  const winner = contests.findIndex(({ won }) => won);
  const { version } = contests[winner];
  const value = { id: members[winner].id };
  expect(contests).toEqual(members.map((_, at) => ({ won: at === winner, value, version })));
  expect(await settle(members[4].keys.get('k'))).toEqual({ value, version, expiresAt: Infinity });
  const taken = await settle(Promise.all(members.map(({ keys }) => keys.take('k'))));
  expect(taken.filter(Boolean)).toEqual([value]);
});

test('a version is never used again, and guards a write and a delete', async () => {
  const { members, settle } = await simulateGroup();
  const { keys } = members[1];
  const first = await settle(keys.set('k', 1));
  expect(await settle(keys.delete('k'))).toBe(true);
  const absent = { won: false, value: undefined, version: undefined };
  expect(await settle(keys.compareAndSet('k', first.version, 2))).toEqual(absent);
  const { version } = await settle(keys.set('k', 1));
  expect(version).toBeGreaterThan(first.version);
  expect(await settle(keys.compareAndSet('k', first.version, 2))).toEqual({
    won: false,
    value: 1,
    version,
  });
  expect(await settle(keys.delete('k', first))).toBe(false);
  expect(await settle(keys.compareAndSet('k', version, 2))).toMatchObject({ won: true, value: 2 });
});

test('updates and increments from all members lose nothing', async () => {
  const { members, settle } = await simulateGroup();
  const calls = members.flatMap(({ keys }) =>
    Array.from({ length: 10 }, () => [
      keys.update('list', (list = []) => [...list, 1]),
      keys.increment('n', 2),
    ]),
  );
  await settle(Promise.all(calls.flat()));
  const { items } = await settle(members[0].keys.page());
  expect(items).toEqual([
    ['list', Array(30).fill(1)],
    ['n', 60],
  ]);
});

test("a count's lifetime starts when it is made, and an expired key leaves nothing", async () => {
  const { members, settle, network } = await simulateGroup();
  const { keys } = members[1];
  const { expiresAt } = await settle(keys.increment('n', 1, { ttl: 1000 }));
  await network.run(900);
  expect(await settle(keys.increment('n', 1, { ttl: 1000 }))).toEqual({ count: 2, expiresAt });
  await network.run(100);
  expect(await settle(keys.get('n'))).toBeUndefined();
  await network.run(1500);
  expect(members.map((member) => member.stats().atomic.bytes)).toEqual([0, 0, 0]);
});

test('pages come in order of key, by prefix', async () => {
  const { members, settle } = await simulateGroup();
  const { keys } = members[0];
  const names = Array.from({ length: 700 }, (_, index) => `k${(index * 37) % 700}`);
  await settle(Promise.all([...names, 'a', 'z'].map((name) => keys.set(name, name))));
  const seen = [];
  for (let after, isFirst = true; isFirst || after; isFirst = false) {
    const page = await settle(keys.page({ prefix: 'k', after, limit: 300 }));
    seen.push(...page.items.map(([key]) => key));
    after = page.next;
  }
  expect(seen).toEqual(names.sort());
});

test('a full tier refuses growth, and takes deletes', async () => {
  const { members, settle } = await simulateGroup({ limits: { maxAtomicBytes: 1000 } });
  const { keys } = members[0];
  await settle(keys.set('large', 'x'.repeat(1000)));
  await expect(settle(keys.set('more', 1))).rejects.toMatchObject({ code: 'STORE_FULL' });
  await settle(keys.delete('large'));
  await settle(keys.set('more', 1));
});

test.each([
  ['INVALID_KEY', ({ keys }) => keys.get(5)],
  ['INVALID_VALUE', ({ keys }) => keys.set('k', undefined)],
  ['INVALID_VALUE', ({ keys }) => keys.increment('n', 0.5)],
  ['INVALID_VALUE', ({ keys }) => keys.increment('k')],
  ['INVALID_VALUE', (db) => db.createAtomicMap('typed', { schema: z.number() }).set('k', 'text')],
  ['INVALID_OPTION', ({ keys }) => keys.set('k', 1, { expires: 5 })],
  ['INVALID_OPTION', ({ keys }) => keys.compareAndSet('k', '1', 1)],
  ['INVALID_OPTION', (db) => db.acquireLease('l', { ttl: 0 })],
  ['COLLECTION_MISMATCH', async (db) => db.createAtomicMap('keys', { ttl: 5 })],
  ['QUORUM_NOT_LOST', (db) => db.recoverQuorum()],
])('%s, and nothing changes: %s', async (code, call) => {
  const { members, settle } = await simulateGroup({ size: 1, voters: 1 });
  await settle(members[0].keys.set('k', 'text'));
  await expect(settle(call(members[0]))).rejects.toMatchObject({ code });
  expect((await settle(members[0].keys.page())).items).toEqual([['k', 'text']]);
});

test('a reloaded module, with its schema made anew, gets the map that is open', async () => {
  const { members } = await simulateGroup({ size: 1, voters: 1 });
  const load = () => members[0].createAtomicMap('typed', { schema: z.number() });
  expect(load()).toBe(load());
});

test('without voters the tier is off, and says so', async () => {
  const { add, settle } = await simulateGroup({ size: 0 });
  const db = add({ atomic: undefined });
  expect(db.quorum()).toEqual({ state: 'off', voters: [], leader: undefined });
  expect(() => db.createAtomicMap('m')).toThrow(expect.objectContaining({ code: 'NO_VOTERS' }));
  for (const call of [
    () => db.acquireLease('l'),
    () => db.flush({ peers: 'majority' }),
    db.recoverQuorum,
  ]) {
    await expect(settle(call())).rejects.toMatchObject({ code: 'NO_VOTERS' });
  }
});

test("a majority flush's timeout starts once a large clear is erased", async () => {
  const { members, settle } = await simulateGroup();
  const [{ map, host }] = members;
  for (let key = 0; key < 12_000; key++) map.set(`${key}`, 1);
  await settle(members[0].flush({ peers: 'all' }));
  host.clock.soon = (callback) => host.clock.after(100, callback);
  map.clear();
  await settle(members[0].flush({ peers: 'majority', timeout: 400 }));
  expect(members.filter((member) => member.map.size === 0).length).toBeGreaterThan(1);
});
