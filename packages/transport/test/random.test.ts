import { seededRandom } from '@uncorded/transport';
import { expect, test } from 'vitest';

test('a seed repeats its sequence, and no other seed does', () => {
  const start = (seed) => Buffer.from(seededRandom(seed).bytes(8)).toString('hex');
  expect(start(7)).toBe(start(7));
  expect(new Set(Array.from({ length: 10_000 }, (_, seed) => start(seed))).size).toBe(10_000);
});

test('fractions spread evenly from 0 to below 1', () => {
  const random = seededRandom(1);
  const tenths = Array(10).fill(0);
  for (let draw = 0; draw < 100_000; draw++) tenths[Math.floor(random.fraction() * 10)]++;
  expect(tenths.map((count) => Math.round(count / 1000))).toEqual(Array(10).fill(10));
});
