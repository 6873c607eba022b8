import { MAX_INTEGER } from './record.js';

/** Counters as `[from, to, from, to, …]`, strictly ascending. `from` is included and `to` is not. */
export type Ranges = readonly number[];

export function isRanges(value: unknown): value is Ranges {
  if (!Array.isArray(value) || value.length % 2 !== 0) return false;
  let previous = -1;
  for (const bound of value) {
    if (!Number.isInteger(bound) || bound <= previous || bound > MAX_INTEGER) return false;
    previous = bound;
  }
  return true;
}

/** The number of leading items that pass `isBefore`, which must hold for a prefix only. */
export function bisect<T>(items: readonly T[], isBefore: (item: T) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBefore(items[middle]!)) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function contains(ranges: Ranges, counter: number): boolean {
  return bisect(ranges, (bound) => bound <= counter) % 2 === 1;
}

/** Adds a range that starts at or after the end of the last one. */
export function append(ranges: number[], from: number, to: number): void {
  if (ranges.at(-1) === from) ranges[ranges.length - 1] = to;
  else ranges.push(from, to);
}

export const union = (a: Ranges, b: Ranges) => combine(a, b, (inA, inB) => inA || inB);
export const intersection = (a: Ranges, b: Ranges) => combine(a, b, (inA, inB) => inA && inB);
export const difference = (a: Ranges, b: Ranges) => combine(a, b, (inA, inB) => inA && !inB);

function combine(a: Ranges, b: Ranges, keep: (inA: boolean, inB: boolean) => boolean): Ranges {
  const result: number[] = [];
  let i = 0;
  let j = 0;
  while (i < a.length || j < b.length) {
    const bound = Math.min(a[i] ?? Infinity, b[j] ?? Infinity);
    if (a[i] === bound) i++;
    if (b[j] === bound) j++;
    // An odd number of bounds passed means "inside".
    if (keep(i % 2 === 1, j % 2 === 1) !== (result.length % 2 === 1)) result.push(bound);
  }
  return result;
}
