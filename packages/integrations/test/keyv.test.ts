import keyvTestSuite, { keyvIteratorTests } from '@keyv/test-suite';
import { keyvStore } from '@uncorded/integrations/keyv';
import { createServer } from '@uncorded/node';
import Keyv from 'keyv';
import Keyv6 from 'keyv-6';
import * as vitest from 'vitest';
import { startMembers } from './members.js';

const { afterAll, beforeAll, describe, expect, test } = vitest;

describe("Keyv's own suite, with each store on the next of three members", () => {
  const members = [];
  let turn = 0;
  beforeAll(async () => {
    while (members.length < 3) {
      const join = members.map(({ address }) => address);
      members.push(createServer({ host: '127.0.0.1', port: 0, log: false, join }));
      await members.at(-1).ready;
    }
  });
  afterAll(() => Promise.all(members.map((db) => db.close())));
  const store = () => keyvStore(members[turn++ % 3]);
  keyvTestSuite(vitest, Keyv, store);
  // One of these gives a store to two Keyvs, which this store refuses.
  const it = (title, run) =>
    title === "iterator() doesn't yield values from other namespaces"
      ? test(`${title}: refused`, (context) =>
          expect(run(context)).rejects.toThrow('already serves a Keyv'))
      : test(title, run);
  keyvIteratorTests({ ...vitest, it }, Keyv, store);
});

async function entriesOf(keyv) {
  const entries = [];
  for await (const entry of keyv.iterator()) entries.push(entry);
  return entries.sort();
}

describe.each([
  ['Keyv 5', Keyv, {}, {}],
  ['Keyv 5 with voters and no key prefix', Keyv, { voters: 3 }, { useKeyPrefix: false }],
  ['Keyv 6', Keyv6, {}, {}],
])('%s', (_, Cache, memberOptions, cacheOptions) => {
  test('a change on one member shows on the next, in its namespace alone', async () => {
    const members = await startMembers(memberOptions);
    const open = (db, namespace) => new Cache({ store: keyvStore(db), namespace, ...cacheOptions });
    const [a, b, c] = members.map((db) => open(db, 'users'));
    const nested = open(members[0], 'users-old');
    await nested.set('ann', 'kept');

    await a.set('ann', { age: 30 }, 60_000);
    expect(
      await b.setMany([
        { key: 'bob', value: 2 },
        { key: 'cy', value: 3 },
      ]),
    ).toEqual([true, true]);
    expect(await entriesOf(c)).toEqual([
      ['ann', { age: 30 }],
      ['bob', 2],
      ['cy', 3],
    ]);
    const map = members[2].createMap('keyv:users');
    const [annsKey] = [...map.keys()].sort();
    expect((map.expiresAt(annsKey) - Date.now()) / 60_000).toBeCloseTo(0.75, 0);

    expect(await c.delete('ann')).toBe(true);
    expect(await a.getMany(['ann', 'bob'])).toEqual([undefined, 2]);
    expect(await b.hasMany(['ann', 'bob'])).toEqual([false, true]);
    await b.clear();
    expect([await entriesOf(a), await entriesOf(nested)]).toEqual([[], [['ann', 'kept']]]);
  });
});

test('calls that do not wait for each other take effect in their order', async () => {
  const [db] = await startMembers();
  const store = keyvStore(db);
  await Promise.all([store.delete('key'), store.clear(), store.set('key', 'new')]);
  expect(await store.get('key')).toBe('new');
});

test('a value that a starting member replaced does not return when the new one expires', async () => {
  const [first] = await startMembers();
  await keyvStore(first).set('key', 'old');
  const db = createServer({ host: '127.0.0.1', port: 0, log: false, join: [first.address] });
  vitest.onTestFinished(() => db.close());
  const store = keyvStore(db);
  await store.set('key', 'new', 50);
  await expect.poll(() => store.get('key'), { timeout: 3000 }).toBeUndefined();
});

describe.each([
  ['Keyv 5', Keyv, false],
  ['Keyv 6', Keyv6, [true, false]],
])('%s', (_, Cache, oneOfTwoDeleted) => {
  const open = (db, namespace = 'pages') => new Cache({ store: keyvStore(db), namespace });

  test.each([{}, { maxKeyBytes: 100 }, { maxKeyBytes: 20_000 }])(
    'keys and namespaces of any length work, with the limits %j',
    async (limits) => {
      const members = await startMembers({ limits }, 2);
      const [a, b] = members.map((db) => open(db, 'n'.repeat(300)));
      const long = 'k'.repeat(9000);
      const keys = [long, `${long}\ud800`, `${long}\ud801`, 'é'.repeat(60), 'short'];
      for (const [at, key] of keys.entries()) expect(await a.set(key, at)).toBe(true);
      expect(await b.getMany(keys)).toEqual([0, 1, 2, 3, 4]);
      expect(await entriesOf(b)).toEqual(keys.map((key, at) => [key, at]).sort());
      expect(await b.delete(long)).toBe(true);
      expect(await a.hasMany(keys)).toEqual([false, true, true, true, true]);
      await a.clear();
      expect(await entriesOf(b)).toEqual([]);
    },
  );

  test('a second Keyv on a store is refused, and the first goes on', async () => {
    const [db] = await startMembers({}, 1);
    const store = keyvStore(db);
    const first = new Cache({ store, namespace: 'users' });
    for (const namespace of ['pages', undefined]) {
      expect(() => new Cache({ store, namespace })).toThrow('once for each Keyv');
    }
    await first.set('ann', 1);
    await open(db, 'pages').clear();
    expect(await open(db, 'users').get('ann')).toBe(1);
  });

  test('one Keyv may change its namespace, and the application may listen to its store', async () => {
    const [db] = await startMembers({}, 1);
    const store = keyvStore(db).on('error', () => {});
    const cache = new Cache({ store, namespace: 'first' });
    cache.namespace = 'second';
    store.on('error', () => {});
    await cache.set('ann', 1);
    cache.namespace = 'third';
    expect([await cache.get('ann'), await open(db, 'second').get('ann')]).toEqual([undefined, 1]);
  });

  test('deleteMany tells that a key was missing', async () => {
    const [db] = await startMembers({}, 1);
    const cache = open(db);
    await cache.set('ann', 1);
    expect(await cache.deleteMany(['ann', 'bob'])).toEqual(oneOfTwoDeleted);
  });

  test('a large setMany waits for its peers once', async () => {
    const [db] = await startMembers({ limits: { maxWaitingCalls: 10 } }, 2);
    const entries = Array.from({ length: 100 }, (_, at) => ({ key: `${at}`, value: at }));
    expect(await open(db).setMany(entries)).toEqual(entries.map(() => true));
  });

  test('an iterator reads each entry when it gets there, and once, even if it is written', async () => {
    const [db] = await startMembers({}, 1);
    const cache = open(db);
    await cache.setMany(['a', 'b', 'c'].map((key) => ({ key, value: 'old' })));
    const seen = [];
    for await (const [, value] of cache.iterator()) {
      if (seen.push(value) > 3) break;
      for (const key of ['a', 'b', 'c']) await cache.set(key, 'new');
    }
    expect(seen).toEqual(['old', 'new', 'new']);
  });
});

test("a key that looks like a long key's hash is a key of its own", async () => {
  const [db] = await startMembers({}, 1);
  const store = keyvStore(db);
  const long = 'k'.repeat(9000);
  await store.set(long, 'long');
  const [hash] = db.createMap('keyv:').keys();
  expect(await store.get(hash)).toBeUndefined();
  await store.set(hash, 'other');
  expect(await store.getMany([long, hash])).toEqual(['long', 'other']);
});

describe.each([
  ['Keyv 5', Keyv],
  ['Keyv 6', Keyv6],
])('%s with maxBytes', (_, Cache) => {
  const maxBytes = 64 * 1024;

  test('it evicts, and keeps what is read', async () => {
    const [db] = await startMembers({});
    const keyv = new Cache({ store: keyvStore(db, { maxBytes }), namespace: 'pages' });
    const longKey = 'k'.repeat(9000);
    await keyv.set(longKey, 'read');
    for (let n = 0; n < 200; n++) {
      await keyv.set(`${n}`, 'x'.repeat(1000));
      expect(await keyv.get(longKey)).toBe('read');
    }
    expect([await keyv.has('0'), await keyv.has('199')]).toEqual([false, true]);
    expect(db.stats().store.bytes).toBeLessThan(maxBytes);
  });

  test('what was stored without it stays readable, until it is replaced or deleted', async () => {
    const [first, second] = await startMembers({});
    const before = new Cache({ store: keyvStore(first), namespace: 'pages' });
    for (const key of ['a', 'b', 'c']) await before.set(key, 'old');
    const keyv = new Cache({ store: keyvStore(second, { maxBytes }), namespace: 'pages' });
    await keyv.set('a', 'new');
    expect(await keyv.delete('b')).toBe(true);
    expect(await entriesOf(keyv)).toEqual([
      ['a', 'new'],
      ['c', 'old'],
    ]);
    await keyv.clear();
    expect([await entriesOf(keyv), await entriesOf(before)]).toEqual([[], []]);
  });
});
