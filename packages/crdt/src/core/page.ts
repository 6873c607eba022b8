import { handleOf, PAGE_SIZE } from './handle.js';
import type { DotRecord } from './record.js';
import type { Rows } from './rows.js';

/** The records of one replica with 32 neighbouring counters. */
export class Page<V> {
  /** A bit for each counter whose record is held. */
  held = 0;
  /** A bit for each held record that has been found expired, and is not erased yet. */
  hidden = 0;
  /** The monotonic time at which a record here may expire, and the page's place in that queue. */
  due = Infinity;
  queuePosition = -1;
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

  /** A page that stays as this one is now, in a `snapshot` of the rows. */
  copyTo(rows: Rows<V>): Page<V> {
    this.#rows.sharePage(this.id, this.held, rows);
    const copy = new Page(rows, this.id, this.replica, this.firstCounter);
    copy.held = this.held;
    return copy;
  }
}

/** The bits of the held records whose counters lie in a range. */
export function heldWithin(
  { firstCounter, held }: Page<unknown>,
  from: number,
  to: number,
): number {
  return held & bitsBelow(to - firstCounter) & ~bitsBelow(from - firstCounter);
}

function bitsBelow(offset: number): number {
  if (offset <= 0) return 0;
  return offset >= PAGE_SIZE ? -1 : ~(-1 << offset);
}
