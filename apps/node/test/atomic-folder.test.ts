import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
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

test('whichever file of its log is damaged, a voter has all that it acknowledged or does not start', async () => {
  const dataDir = newFolder();
  const first = open(dataDir);
  for (let count = 0; count < 3; count++) await first.createAtomicMap('keys').increment('n');
  await first.close();

  const outcomes = new Set();
  for (const name of readdirSync(join(dataDir, '.atomic'))) {
    for (const [how, damage] of Object.entries(damages)) {
      const copy = newFolder();
      cpSync(dataDir, copy, { recursive: true });
      const file = join(copy, '.atomic', name);
      writeFileSync(file, damage(readFileSync(file)));
      const db = open(copy);
      const outcome = await db.ready.then(
        async () => (await db.createAtomicMap('keys').get('n'))?.value,
        ({ code }) => code,
      );
      await db.close();
      expect([3, 'DATA_DIR_DAMAGED'], `${name}, ${how}`).toContain(outcome);
      outcomes.add(outcome);
    }
  }
  expect(outcomes.size).toBe(2);
});
