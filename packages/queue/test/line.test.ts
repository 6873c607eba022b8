import { expect, test } from 'vitest';
import { Line } from '../src/state/line.js';

const jobOf = (serial, score, timestamp) => ({ state: 'prioritized', serial, score, timestamp });
const inOrder = (a, b) => a.score - b.score || a.serial - b.serial;

test('a line agrees with a sorted list, and its snapshots stay as they were', () => {
  const line = new Line();
  const all = [];
  const snapshots = [];
  for (let serial = 1; serial <= 6000; serial++) {
    all.push(jobOf(serial, (serial * 7) % 5, serial % 701 ? serial : 0));
    line.add(all.at(-1));
    if (serial % 3 === 0) line.delete(all.splice((serial * 31) % all.length, 1)[0]);
    if (serial % 500) continue;
    all.sort(inOrder);
    snapshots.push([line.snapshot(), [...all]]);
    for (const start of [
      0,
      100,
      all.length >> 1,
      all.length - 700,
      all.length - 1,
      all.length,
    ].filter((it) => it >= 0))
      expect(line.slice(start, start + 600)).toEqual(all.slice(start, start + 600));
    for (const before of [-1, 0, serial - 1000, 0]) {
      const old = all.filter(({ timestamp }) => timestamp <= before);
      expect(line.find(Infinity, () => true, before)).toEqual(old);
    }
  }
  for (const [blocks, then] of snapshots) expect(blocks.flat()).toEqual(then);
});

test('a search for old jobs reads only the blocks that have one', () => {
  const line = new Line();
  let reads = 0;
  for (let serial = 0; serial < 50_000; serial++) {
    const timestamp = serial === 30_000 ? 0 : 100;
    line.add(
      Object.defineProperty(jobOf(serial, 0, 0), 'timestamp', { get: () => ++reads && timestamp }),
    );
  }
  reads = 0;
  expect(line.find(10, () => true, 50).map(({ serial }) => serial)).toEqual([30_000]);
  expect(reads).toBeLessThan(1000);
});
