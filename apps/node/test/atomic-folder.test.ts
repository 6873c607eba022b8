import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createServer } from '../src/index.js';

function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'uncorded-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

const open = (dataDir) => createServer({ dataDir, voters: 1, listen: false, log: false });

const damages = {
  emptied: () => Buffer.alloc(0),
  'cut short': (bytes) => bytes.subarray(0, -1),
  'with a wrong bit': (bytes) => bytes.map((byte, at) => byte ^ Number(at === bytes.length >> 1)),
};

async function countToThree() {
  const dataDir = newFolder();
  const db = open(dataDir);
  for (let count = 0; count < 3; count++) await db.createAtomicMap('keys').increment('n');
  await db.close();
  return dataDir;
}

/** One of them has a random name, so a file is told by its place. */
const filesOf = (dataDir) =>
  readdirSync(join(dataDir, '.atomic'))
    .sort()
    .map((name) => join(dataDir, '.atomic', name));

test('whichever file of its log is damaged, a voter has all that it acknowledged or does not start', async () => {
  const outcomes = new Set();
  for (const place of filesOf(await countToThree()).keys()) {
    for (const [how, damage] of Object.entries(damages)) {
      const dataDir = await countToThree();
      const file = filesOf(dataDir)[place];
      if (statSync(file).size === 0) break;
      writeFileSync(file, damage(readFileSync(file)));
      const db = open(dataDir);
      const outcome = await db.ready.then(
        async () => (await db.createAtomicMap('keys').get('n'))?.value,
        ({ code }) => code,
      );
      await db.close();
      expect([3, 'DATA_DIR_DAMAGED'], `${file}, ${how}`).toContain(outcome);
      outcomes.add(outcome);
    }
  }
  expect(outcomes.size).toBe(2);
});
