import * as fs from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import {
  cloneOf,
  emptyFolder,
  expectRefusal,
  fileIn,
  filesIn,
  identityOf,
  open,
  read,
} from './folders.js';

const [LOG, TABLE, MANIFEST] = [/\.log$/, /\.ldb$/, /^MANIFEST/];
const PLACES = 12;

/** A folder with batches in a table and in the log, and the state after each batch. */
async function history() {
  const path = emptyFolder();
  const states = [{}];
  for (let run = 0; run < 2; run++) {
    const storage = await open(path, { sync: false });
    for (let step = 0; step < 40; step++) {
      const number = states.length;
      const batch = { [`key${number}`]: `${number}`.repeat(1000), last: `${number}` };
      await storage.write(batch);
      states.push({ ...states.at(-1), ...batch });
    }
    await storage.close();
  }
  return { path, states };
}

const edit = (file, change) => fs.writeFileSync(file, change(fs.readFileSync(file)));

const harms = {
  cut: (bytes, at) => bytes.subarray(0, at),
  flipped: (bytes, at) => bytes.fill(bytes[at] ^ 0x10, at, at + 1),
  zeroed: (bytes, at) => bytes.fill(0, at, Math.min(at + 512, bytes.length)),
  smeared: (bytes, at) => bytes.fill(0xff, at, Math.min(at + 6, bytes.length)),
};
const cases = [LOG, TABLE, MANIFEST, /^CURRENT/, /^UNCORDED/].flatMap((file) =>
  Object.keys(harms).map((harm) => [file, harm]),
);

test.each(cases)('%s, %s anywhere, never gives wrong data', async (pattern, harm) => {
  const { path: sound, states } = await history();
  const { size } = fs.statSync(fileIn(sound, pattern));
  // Cubed, to crowd them at the end, where a table has its index.
  const placeOf = (index) => Math.floor((size - 1) * (1 - (index / PLACES) ** 3));
  for (const at of new Set(Array.from({ length: PLACES + 1 }, (_, index) => placeOf(index)))) {
    const path = cloneOf(sound);
    edit(fileIn(path, pattern), (bytes) => harms[harm](bytes, at));
    const { state, recoveries, code, message } = await read(path).catch((error) => error);
    if (state) {
      const batch = states.findIndex((earlier) => isDeepStrictEqual(earlier, state));
      expect(batch, `at ${at}`).not.toBe(-1);
      expect(recoveries, `at ${at}`).toHaveLength(batch === states.length - 1 ? 0 : 1);
    } else {
      expect(code, `at ${at}: ${message}`).toBe('DATA_DIR_DAMAGED');
      await expect(read(path), `at ${at}`).rejects.toMatchObject({ code });
    }
  }
});

test('a cut log is a recovery, reported once, and the folder goes on', async () => {
  const { path, states } = await history();
  edit(fileIn(path, LOG), (bytes) => bytes.subarray(0, -1));
  const { state, recoveries } = await read(path);
  expect(state).toEqual(states[79]);
  expect(recoveries).toEqual([expect.stringContaining('lost its last 1 of 80 batches')]);

  const storage = await open(path);
  await storage.write({ more: '1' });
  await storage.close();
  expect(storage.recoveries).toEqual([]);
  expect(await read(path)).toEqual({ state: { ...state, more: '1' }, recoveries: [] });
});

test('a hole in the log is refused, though LevelDB reads past it', async () => {
  const { path } = await history();
  edit(fileIn(path, LOG), (bytes) => harms.flipped(bytes, 5000));
  await expectRefusal(path, 'DATA_DIR_DAMAGED', /checksum.*Move the folder away/);
});

test.each([
  ['without CURRENT', (path) => fs.rmSync(fileIn(path, /^CURRENT/))],
  ['with a damaged table', (path) => edit(fileIn(path, TABLE), (bytes) => harms.smeared(bytes, 1))],
])('a folder %s is refused untouched', async (_, harm) => {
  const { path } = await history();
  harm(path);
  const before = filesIn(path);
  await expectRefusal(path, 'DATA_DIR_DAMAGED', /CURRENT|\.ldb/);
  expect(filesIn(path)).toEqual(before);
});

test.each([TABLE, MANIFEST])('a folder without its %s is refused', async (pattern) => {
  const { path } = await history();
  fs.rmSync(fileIn(path, pattern));
  await expectRefusal(path, 'DATA_DIR_DAMAGED', /damaged/);
});

test('a journal that has lost a synced batch is refused', async () => {
  const path = emptyFolder();
  const journal = await open(path, { journal: true });
  for (const vote of ['a', 'b']) await journal.write({ vote }, { sync: true });
  await journal.close();
  expect(await read(cloneOf(path))).toEqual({ state: { vote: 'b' }, recoveries: [] });
  edit(fileIn(path, LOG), (bytes) => bytes.subarray(0, -1));
  await expectRefusal(path, 'DATA_DIR_DAMAGED', /synced batches are missing/, { journal: true });
});

test('a folder that has lost a synced batch has a new identity, and keeps that', async () => {
  const path = emptyFolder();
  const first = await open(path, { sync: false });
  await first.write({ take: 'granted' }, { sync: true });
  await first.write({ later: '1' });
  await first.close();
  edit(fileIn(path, LOG), (bytes) => bytes.subarray(0, -1));
  const second = await open(path);
  expect(second).toMatchObject({ state: { take: 'granted' }, identity: first.identity });
  await second.write({ take: undefined }, { sync: true });
  await second.close();

  fs.truncateSync(fileIn(path, LOG));
  const third = await open(path);
  await third.close();
  expect(third.recoveries).toEqual([expect.stringContaining('lost its last 1')]);
  expect(third.identity).not.toBe(first.identity);
  expect(await identityOf(path)).toBe(third.identity);
});

test('a table that a power cut left with its end but not its middle is not missed', async () => {
  const { path, states } = await history();
  const torn = harms.zeroed(fs.readFileSync(fileIn(path, TABLE)), 0);
  fs.writeFileSync(join(path, '000099.ldb'), torn);
  expect(await read(path)).toEqual({ state: states.at(-1), recoveries: [] });
});

test.each([
  ['too long a name', `MANIFEST-${'0'.repeat(300)}\n`],
  ['a path', 'UNCORDED/MANIFEST-000002\n'],
])('a CURRENT file that holds %s is damage', async (_, text) => {
  const { path } = await history();
  fs.writeFileSync(join(path, 'CURRENT'), text);
  await expectRefusal(path, 'DATA_DIR_DAMAGED', /CURRENT names no manifest/);
});
