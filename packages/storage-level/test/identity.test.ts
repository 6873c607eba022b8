import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { areSameFiles } from '../src/identity.js';
import { copyOf, emptyFolder, fileIn, identityOf, open } from './folders.js';

async function used() {
  const path = emptyFolder();
  const storage = await open(path);
  await storage.write({ a: '1' });
  await storage.close();
  return { path, identity: storage.identity };
}

test('a folder keeps its identity under any path, and through a change of its modes', async () => {
  const { path, identity } = await used();
  const moved = join(emptyFolder(), 'moved');
  fs.renameSync(path, moved);
  for (const name of fs.readdirSync(moved)) fs.chmodSync(join(moved, name), 0o660);
  expect(await open(moved)).toMatchObject({ identity, recoveries: [] });
});

test('a copy has the data, says what it is, and keeps an identity of its own', async () => {
  const { path, identity } = await used();
  const copy = emptyFolder();
  fs.cpSync(path, copy, { recursive: true, preserveTimestamps: true });
  const first = await open(copy);
  await first.close();
  expect(first).toMatchObject({ state: { a: '1' }, recoveries: [expect.stringMatching(/copy/)] });
  expect(first.identity).not.toBe(identity);
  expect(await open(copy)).toMatchObject({ identity: first.identity, recoveries: [] });
  expect(await identityOf(path)).toBe(identity);
});

test.each([
  ['all its files', () => true],
  ['the files that are not hidden', (name) => !name.startsWith('.')],
])('a folder is a copy once a backup has replaced %s', async (_, isReplaced) => {
  const { path, identity } = await used();
  const backup = copyOf(path);
  for (const name of fs.readdirSync(path).filter(isReplaced)) {
    fs.rmSync(join(path, name));
    fs.copyFileSync(join(backup, name), join(path, name));
  }
  expect(await identityOf(path)).not.toBe(identity);
});

test('so is one whose files were overwritten in place by a backup of its last run', async () => {
  const path = emptyFolder();
  const storage = await open(path);
  const backup = copyOf(path);
  await storage.close();
  for (const name of fs.readdirSync(backup)) {
    fs.writeFileSync(join(path, name), fs.readFileSync(join(backup, name)));
  }
  expect(await identityOf(path)).not.toBe(storage.identity);
});

test('a folder that was emptied but for its hidden files has a new identity', async () => {
  const { path, identity } = await used();
  for (const name of fs.readdirSync(path)) if (!name.startsWith('.')) fs.rmSync(join(path, name));
  expect(await identityOf(path)).not.toBe(identity);
});

test('a copy of an open journal loads, though its label is later than its log', async () => {
  const path = emptyFolder();
  const journal = await open(path, { journal: true });
  await journal.write({ vote: 'a' }, { sync: true });
  const copy = copyOf(path);
  await journal.write({ vote: 'b' }, { sync: true });
  fs.copyFileSync(fileIn(path, /^UNCORDED/), join(copy, 'UNCORDED'));
  expect((await open(copy, { journal: true })).state).toEqual({ vote: 'a' });
});

const original = { inode: '7', changed: '100', born: '90', labelBorn: '10' };

test.each([
  ['a mount that numbers inodes anew', 'linux', { inode: '8' }, true],
  ['the same, with no times of birth', 'linux', { inode: '8', born: '0' }, true],
  ['a chown, with no times of birth', 'linux', { changed: '200', born: '0' }, true],
  ['a copy, with no times of birth', 'linux', { inode: '8', changed: '200', born: '0' }, false],
  ['a copy that got the same inode', 'linux', { changed: '200', born: '200' }, false],
  ['a copy that kept the times of birth', 'darwin', { inode: '8', changed: '200' }, false],
])('%s is told rightly', (_, platform, change, isSame) => {
  expect(areSameFiles(original, { ...original, ...change }, platform)).toBe(isSame);
});
