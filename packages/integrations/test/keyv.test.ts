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
  keyvIteratorTests(vitest, Keyv, store);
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
