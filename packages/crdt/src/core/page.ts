import type { DotRecord } from './record.js';

/** So that one bit of an integer can stand for each counter of a page. */
export const PAGE_SIZE = 32;

const STRIDE = 3;

/**
 * The records of one replica with 32 neighbouring counters. They are packed into two arrays,
 * because an object with three boxed times would cost more than a typical key and value.
 */
export class Page<V> {
  /** A bit for each counter whose record is held. */
  held = 0;
  /** A bit for each held record that has been found expired, and is not erased yet. */
  hidden = 0;
  /** The monotonic time at which a record here may expire, and the page's place in that queue. */
  due = Infinity;
  queuePosition = -1;

  /** For each held record, in order of counter: collection, key, value. */
  #contents: unknown[] = [];
  /** Likewise: ts, expiresAt, deadline. */
  #times: number[] = [];
  #sharesArrays = false;

  constructor(
    readonly id: number,
    readonly replica: string,
    readonly firstCounter: number,
  ) {}

  read(offset: number): DotRecord<V> {
    const row = this.#rowOf(offset);
    return {
      replica: this.replica,
      counter: this.firstCounter + offset,
      collection: this.#contents[row] as string,
      key: this.#contents[row + 1] as string,
      value: this.#contents[row + 2] as V,
      ts: this.#times[row]!,
      expiresAt: this.#times[row + 1]!,
      deadline: this.#times[row + 2]!,
    };
  }

  keyAt(offset: number): string {
    return this.#contents[this.#rowOf(offset) + 1] as string;
  }

  /** `collection` and `key` equal the record's. They are passed so that equal strings are shared. */
  insert(offset: number, collection: string, key: string, record: DotRecord<V>): void {
    if (this.#sharesArrays) this.reallocate();
    const row = this.#rowOf(offset);
    if (row === this.#times.length) {
      this.#contents.push(collection, key, record.value);
      this.#times.push(record.ts, record.expiresAt, record.deadline);
    } else {
      this.#contents.splice(row, 0, collection, key, record.value);
      this.#times.splice(row, 0, record.ts, record.expiresAt, record.deadline);
    }
    this.held |= 1 << offset;
  }

  remove(offset: number): void {
    if (this.#sharesArrays) this.reallocate();
    const contents = this.#contents;
    const times = this.#times;
    const length = times.length - STRIDE;
    for (let index = this.#rowOf(offset); index < length; index++) {
      contents[index] = contents[index + STRIDE];
      times[index] = times[index + STRIDE]!;
    }
    contents.length = length;
    times.length = length;
    this.held &= ~(1 << offset);
    this.hidden &= ~(1 << offset);
  }

  /** A page that stays as this one is now. Nothing is copied until this one changes. */
  snapshot(): Page<V> {
    const copy = new Page<V>(this.id, this.replica, this.firstCounter);
    copy.held = this.held;
    copy.#contents = this.#contents;
    copy.#times = this.#times;
    this.#sharesArrays = true;
    return copy;
  }

  /** Moves into arrays of its own, with no spare room. */
  reallocate(): void {
    this.#contents = this.#contents.slice();
    this.#times = this.#times.slice();
    this.#sharesArrays = false;
  }

  /** The bits of the held records whose counters lie in a range. */
  heldWithin(from: number, to: number): number {
    return this.held & bitsBelow(to - this.firstCounter) & ~bitsBelow(from - this.firstCounter);
  }

  #rowOf(offset: number): number {
    return countBits(this.held & bitsBelow(offset)) * STRIDE;
  }
}

export const lowestBit = (bits: number) => 31 - Math.clz32(bits & -bits);
export const highestBit = (bits: number) => 31 - Math.clz32(bits);

function bitsBelow(offset: number): number {
  if (offset <= 0) return 0;
  return offset >= PAGE_SIZE ? -1 : ~(-1 << offset);
}

function countBits(bits: number): number {
  const pairs = bits - ((bits >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
