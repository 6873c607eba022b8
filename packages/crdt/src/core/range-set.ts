import type { Hasher } from './hasher.js';
import { append, bisect, contains, type Ranges } from './ranges.js';

const MAX_CHUNK_BOUNDS = 512;

/**
 * A growing set of counters. It is nearly always one range, but a catch-up can pass through a
 * million, so they are kept in chunks and an insert moves only one chunk.
 */
export class RangeSet {
  readonly #chunks: number[][] = [];

  /** One more than the highest counter. */
  get end(): number {
    const last = this.#chunks[this.#chunks.length - 1];
    return last ? last[last.length - 1]! : 0;
  }

  has(counter: number): boolean {
    const chunk = this.#chunks[bisect(this.#chunks, (bounds) => bounds.at(-1)! <= counter)];
    return chunk !== undefined && contains(chunk, counter);
  }

  /** Returns whether any of the counters was new. */
  add(from: number, to: number): boolean {
    const chunks = this.#chunks;
    if (from >= this.end) {
      const last = chunks[chunks.length - 1];
      if (last && (last.length < MAX_CHUNK_BOUNDS || from === this.end)) append(last, from, to);
      else chunks.push([from, to]);
      return true;
    }
    const last = chunks[chunks.length - 1]!;
    const isInLastRange = from >= last[last.length - 2]! && to <= last[last.length - 1]!;
    return !isInLastRange && this.#insert(from, to);
  }

  ranges(): Ranges {
    return joined(this.#chunks);
  }

  hashInto(hasher: Hasher): Hasher {
    hasher.integer(lengthOf(this.#chunks));
    for (const chunk of this.#chunks) {
      for (let index = 0; index < chunk.length; index++) hasher.integer(chunk[index]!);
    }
    return hasher;
  }

  #insert(from: number, to: number): boolean {
    const chunks = this.#chunks;
    const first = bisect(chunks, (chunk) => chunk.at(-1)! < from);
    const last = Math.max(first, bisect(chunks, (chunk) => chunk[0]! <= to) - 1);
    const bounds = first === last ? chunks[first]! : joined(chunks.slice(first, last + 1));
    const upToFrom = bisect(bounds, (bound) => bound <= from);
    if (upToFrom % 2 === 1 && to <= bounds[upToFrom]!) return false;

    // Bounds inside the new range go. Each of its own stays unless a range already covers it.
    const start = bounds[upToFrom - 1] === from ? upToFrom - 1 : upToFrom;
    const stop = bisect(bounds, (bound) => bound <= to);
    bounds.splice(start, stop - start, ...(start % 2 ? [] : [from]), ...(stop % 2 ? [] : [to]));

    // Cut in the middle, between two ranges, so that both halves fit even after chunks joined.
    const middle = 2 * Math.floor(bounds.length / 4);
    const overflow = bounds.length > MAX_CHUNK_BOUNDS ? [bounds.splice(middle)] : [];
    if (first !== last || overflow.length > 0)
      chunks.splice(first, last - first + 1, bounds, ...overflow);
    return true;
  }
}

const lengthOf = (chunks: number[][]) => chunks.reduce((sum, chunk) => sum + chunk.length, 0);

/** `flat` takes ten times as long. */
function joined(chunks: number[][]): number[] {
  const all = new Array<number>(lengthOf(chunks));
  let length = 0;
  for (const chunk of chunks) {
    for (let index = 0; index < chunk.length; index++) all[length++] = chunk[index]!;
  }
  return all;
}
