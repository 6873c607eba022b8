import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { exportOf, startMember, transfersOn } from '../commands.js';

const fixture = readFileSync(
  new URL('../fixtures/export-v2-atomic.jsonl', import.meta.url),
  'utf8',
);

async function start(options = { voters: 1 }) {
  const db = startMember(options);
  await db.ready;
  return { db, ...transfersOn(db) };
}

test('an import keeps lifetimes, passes no schema, and changes nothing the second time', async () => {
  const { db, restore, save } = await start();
  const schema = { '~standard': { version: 1, validate: (value) => ({ value: [value] }) } };
  const orders = db.createAtomicMap('orders', { ttl: 1000, schema });
  expect(await restore(fixture, '--dry-run')).toMatchObject({ written: 3, expired: 1 });
  expect((await orders.page()).items).toEqual([]);
  expect(await restore(fixture)).toMatchObject({ written: 3, expired: 1 });
  const { items } = await orders.pageOfEntries();
  expect(items).toMatchObject([
    ['7', { value: { at: new Date(0) }, expiresAt: Infinity }],
    ['8', { value: 3, expiresAt: 4102444800000 }],
  ]);
  expect(await restore(fixture, '--overwrite')).toMatchObject({ written: 0, present: 3 });
  expect((await orders.pageOfEntries()).items).toEqual(items);
  expect((await save()).split('\n').slice(1, 4)).toEqual(fixture.split('\n').slice(1, 4));
});

test('a value that differs is replaced only with --overwrite', async () => {
  const { db, restore } = await start();
  const orders = db.createAtomicMap('orders');
  await orders.set('8', 4);
  expect(await restore(fixture)).toMatchObject({ differs: 1 });
  expect((await orders.get('8')).value).toBe(4);
  await restore(fixture, '--overwrite');
  expect((await orders.get('8')).value).toBe(3);
});

test('an export has every page, version 2, and no lease', async () => {
  const { db, restore, save } = await start();
  await db.acquireLease('job');
  expect(await save()).toMatch(/"version":2.*\n{"end":true,"records":0}/);
  const records = Array.from({ length: 1001 }, (_, n) => ({
    atomicMap: 'm',
    key: `${n}`,
    value: n,
  }));
  await restore(exportOf(records));
  expect(await save('--collection', 'm')).toMatch(/"version":2.*"records":1001}/s);
});

test('without voters an import says so, and writes nothing', async () => {
  const { db, restore } = await start({});
  await expect(restore(fixture)).rejects.toMatchObject({
    code: 'NO_VOTERS',
    message: expect.stringMatching(/^Line 3: .*"voters".*Nothing was written/),
  });
  expect(db.createMap('orders').size).toBe(0);
});

test('without a majority an export fails, unless it is told to skip the atomic maps', async () => {
  const { db, save } = await start({ voters: 3 });
  db.createMap('m').set('k', 1);
  await expect(save()).rejects.toMatchObject({
    code: 'NO_QUORUM',
    message: expect.stringContaining('--skip-atomic'),
  });
  expect(await save('--skip-atomic')).toContain('"records":1}');
});

test("a member without voters does not leave its cluster's atomic maps out in silence", async () => {
  const { db } = await start();
  db.createMap('flags').set('beta', true);
  const { save } = await start({ join: db.address });
  await expect(save()).rejects.toMatchObject({ code: 'NO_VOTERS' });
  expect(await save('--skip-atomic')).toContain('beta');
});

async function exportThenTake() {
  const member = await start();
  const codes = member.db.createAtomicMap('codes');
  const keys = Array.from({ length: 101 }, (_, n) => `${n}`);
  await Promise.all(keys.map((key) => codes.set(key, 'ann', { timeout: 30_000 })));
  const text = await member.save();
  await Promise.all(keys.slice(1).map((key) => codes.take(key)));
  return { ...member, codes, text };
}

test('codes that were taken since stay taken, unless the import is told to revive them', async () => {
  const { codes, text, restore } = await exportThenTake();
  const skipped = { written: 0, present: 1, gone: 100 };
  expect(await restore(text, '--dry-run')).toMatchObject(skipped);
  expect(await restore(text)).toMatchObject(skipped);
  await codes.set('0', 'bob');
  expect(await restore(text, '--overwrite')).toMatchObject({ written: 1, gone: 100 });
  expect((await codes.page()).items).toEqual([['0', 'ann']]);
  expect(await restore(text, '--revive')).toMatchObject({ written: 100, gone: 0 });
  expect(await codes.take('100')).toBe('ann');
});

test('another cluster gets every key', async () => {
  const { text } = await exportThenTake();
  const { restore } = await start();
  expect(await restore(text)).toMatchObject({ written: 101, gone: 0 });
  const named = readFileSync(
    new URL('../fixtures/export-v2-origin.jsonl', import.meta.url),
    'utf8',
  );
  expect(await restore(named)).toMatchObject({ written: 1 });
  await expect(restore(named.replace(/"origin":".*?"/, '"origin":7'))).rejects.toThrow(
    /"origin" is damaged/,
  );
});
