import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { exportOf, run, scratchFile, startMember } from '../commands.js';

const fixture = readFileSync(
  new URL('../fixtures/export-v2-atomic.jsonl', import.meta.url),
  'utf8',
);

async function start(options = { voters: 1 }) {
  const db = startMember(options);
  await db.ready;
  const ask = (args, chunks = []) =>
    run([...args, '--url', db.address, '--timeout', '30s'], chunks);
  return {
    db,
    restore: async (text, ...flags) =>
      JSON.parse((await ask(['import', '--json', ...flags], [Buffer.from(text)])).stdout),
    async save(...flags) {
      const { file } = scratchFile();
      await ask(['export', file, ...flags]);
      return readFileSync(file, 'utf8');
    },
  };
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
