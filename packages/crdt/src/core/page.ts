import { type Handle, handleOf, PAGE_SIZE } from './handle.js';
import type { DotRecord } from './record.js';
import type { Rows } from './rows.js';

/** The share of a page's text that removed rows may take before it is rewritten. */
const MAX_WASTE = 1 / 3;

/** The records of one replica with 32 neighbouring counters. */
export class Page<V> {
  /** A bit for each counter whose record is held. */
  held = 0;
  /** A bit for each held record that has been found expired, and is not erased yet. */
  hidden = 0;
  /** The monotonic time at which a record here may expire, and the page's place in that queue. */
  due = Infinity;
  queuePosition = -1;
  #wastedLength = 0;
  readonly #rows: Rows<V>;

  constructor(
    rows: Rows<V>,
    readonly id: number,
    readonly replica: string,
    readonly firstCounter: number,
  ) {
    this.#rows = rows;
  }

  read(offset: number): DotRecord<V> {
    const rows = this.#rows;
    const handle = handleOf(this.id, offset);
    const { value, ts, expiresAt, deadline } = rows.contents(handle);
    return {
      replica: this.replica,
      counter: this.firstCounter + offset,
      collection: rows.collection(handle),
      key: rows.key(handle),
      value,
      ts,
      expiresAt,
      deadline,
    };
  }

  isHidden(offset: number): boolean {
    return (this.hidden & (1 << offset)) !== 0;
  }

  insert(offset: number, collection: string, record: DotRecord<V>): Handle {
    const handle = handleOf(this.id, offset);
    this.#rows.add(handle, collection, record);
    this.held |= 1 << offset;
    return handle;
  }

  remove(offset: number): void {
    this.held &= ~(1 << offset);
    this.hidden &= ~(1 << offset);
    this.#wastedLength += this.#rows.remove(handleOf(this.id, offset));
    if (this.#wastedLength <= this.#rows.textLength(this.id) * MAX_WASTE) return;
    const handles: Handle[] = [];
    for (let bits = this.held; bits !== 0; bits &= bits - 1) {
      handles.push(handleOf(this.id, lowestBit(bits)));
    }
    this.#rows.keepOnly(this.id, handles);
    this.#wastedLength = 0;
  }

  /** A page among other rows that stays as this one is now. */
  copyTo(rows: Rows<V>): Page<V> {
    const copy = new Page(rows, this.#rows.copyTo(rows, this.id), this.replica, this.firstCounter);
    copy.held = this.held;
    return copy;
  }
}

export type HeldDots = Pick<Page<unknown>, 'firstCounter' | 'held'>;

/** The bits of the held records whose counters lie in a range. */
export function heldWithin({ firstCounter, held }: HeldDots, from: number, to: number): number {
  return held & bitsBelow(to - firstCounter) & ~bitsBelow(from - firstCounter);
}

export const lowestBit = (bits: number) => 31 - Math.clz32(bits & -bits);

function bitsBelow(offset: number): number {
  if (offset <= 0) return 0;
  return offset >= PAGE_SIZE ? -1 : ~(-1 << offset);
}
