import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RangeSet } from '../src/core/range-set.js';
import { contains, difference, intersection, isRanges, union } from '../src/core/ranges.js';
import { seeded, upTo } from './support/random.js';

/** The ranges of the positions whose flag is set. */
function rangesOf(flags: ArrayLike<number | boolean>) {
  return upTo(flags.length + 1).filter((index) => !flags[index] !== !flags[index - 1]);
}

test('range operations agree with a flag for each counter', () => {
  const flags = fc.array(fc.boolean(), { minLength: 40, maxLength: 40 });
  const property = fc.property(flags, flags, (a, b) => {
    const [left, right] = [rangesOf(a), rangesOf(b)];
    expect(isRanges(left)).toBe(true);
    expect(upTo(40).map((counter) => contains(left, counter))).toEqual(a);
    expect(union(left, right)).toEqual(rangesOf(a.map((flag, n) => flag || b[n])));
    expect(intersection(left, right)).toEqual(rangesOf(a.map((flag, n) => flag && b[n])));
    expect(difference(left, right)).toEqual(rangesOf(a.map((flag, n) => flag && !b[n])));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each(upTo(8))('a RangeSet splits and joins its chunks correctly, seed %i', (seed) => {
  const random = seeded(seed);
  const flags = new Uint8Array(20_000);
  const set = new RangeSet();
  let mostBounds = 0;
  const add = (from: number, length: number) => {
    const to = Math.min(from + length, flags.length);
    expect(set.add(from, to)).toBe(flags.subarray(from, to).includes(0));
    flags.fill(1, from, to);
  };

  if (seed % 2) for (let from = 0; from < 10_000; from += 4) add(from, 1 + random.below(4));
  for (let step = 1; step <= 6000; step++) {
    const isWide = step > 4000 && random.below(100) === 0;
    add(random.below(flags.length), 1 + random.below(isWide ? 4000 : 3));
    if (step % 500 !== 0) continue;
    expect(set.ranges().join()).toBe(rangesOf(flags).join());
    expect(set.end).toBe(flags.lastIndexOf(1) + 1);
    mostBounds = Math.max(mostBounds, set.ranges().length);
  }
  expect(mostBounds).toBeGreaterThan(2000);
  add(0, flags.length);
  expect(set.ranges()).toEqual([0, flags.length]);
});
