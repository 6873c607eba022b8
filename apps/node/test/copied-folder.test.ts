import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { copyOf, emptyFolder } from '../../../packages/storage-level/test/folders.js';
import { ready } from './members.js';

const ids = Array.from({ length: 20 }, (_, index) => `code-${index}`);

/** A voter with codes in both tiers. */
async function issue(options) {
  const db = await ready(options);
  for (const id of ids) db.createSet('codes').add(id, { id });
  await Promise.all(ids.map((id) => db.createAtomicMap('codes').set(id, id)));
  await db.flush();
  return db;
}

/** How many of the codes of each tier this member gets. */
async function takeAll(db, timeout = 10_000) {
  const counts = [db.createSet('codes'), db.createAtomicMap('codes')].map(async (codes) => {
    const results = await Promise.allSettled(ids.map((id) => codes.take(id, { timeout })));
    return results.filter(({ value }) => value !== undefined).length;
  });
  return Promise.all(counts);
}

test('a copy gives out nothing beside its original, and has its data for a recovery', async () => {
  const dataDir = emptyFolder();
  await (await issue({ dataDir, voters: 1 })).close();
  const copy = await ready({ dataDir: copyOf(dataDir), voters: 1 });
  const original = await ready({ dataDir, voters: 1 });
  expect(await takeAll(copy, 300)).toEqual([0, 0]);
  expect(await takeAll(original)).toEqual([20, 20]);

  expect(copy.createSet('codes').size).toBe(20);
  await copy.recoverQuorum();
  expect(await copy.createAtomicMap('codes').get(ids[0])).toMatchObject({ value: ids[0] });
});

test('a copy of a folder in use joins its original as another member', async () => {
  const dataDir = emptyFolder();
  const original = await issue({ dataDir, voters: 1 });
  const copy = await ready({ dataDir: copyOf(dataDir), voters: 1, join: original.address });
  expect(await takeAll(copy)).toEqual([20, 20]);
  expect(await takeAll(original)).toEqual([0, 0]);
});

test('a voter whose local data was deleted does not return to its seat', async () => {
  const dataDir = emptyFolder();
  await (await issue({ dataDir, voters: 1 })).close();
  for (const name of readdirSync(dataDir)) if (!name.startsWith('.')) rmSync(join(dataDir, name));
  const db = await ready({ dataDir, voters: 1 });
  await expect(db.sync({ timeout: 300 })).rejects.toMatchObject({ code: 'CUT_OFF' });
});
