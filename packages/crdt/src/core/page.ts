import { newRecord } from './bytes-record.js';
import { handleOf, PAGE_SIZE } from './handle.js';
import type { DotRecord } from './record.js';
import type { Rows } from './rows.js';

/** The records of one replica with 32 neighbouring counters. */
export class Page {
  /** A bit for each held record that has been found expired, and is not erased yet. */
  hidden = 0;
  /** The monotonic time at which a record here may expire, and the page's place in that queue. */
  due = Infinity;
  queuePosition = -1;
  /** The monotonic time at which the latest record came. */
  addedAt = 0;

  constructor(
    readonly id: number,
    readonly replica: string,
    readonly firstCounter: number,
  ) {}

  /** A bit for each record in a range of counters. `rows` are the present ones, or a snapshot. */
  heldWithin(rows: Rows<unknown>, from: number, to: number): number {
    const first = this.firstCounter;
    return rows.held(this.id) & bitsBelow(to - first) & ~bitsBelow(from - first);
  }

  read<V>(rows: Rows<V>, offset: number): DotRecord<V> {
    const handle = handleOf(this.id, offset);
    const counter = this.firstCounter + offset;
    const collection = rows.collection(handle);
    const key = rows.rawKey(handle);
    return newRecord(this.replica, counter, collection, key, rows.contents(handle), rows.latin1);
  }

  isHidden(offset: number): boolean {
    return (this.hidden & (1 << offset)) !== 0;
  }
}

function bitsBelow(offset: number): number {
  if (offset <= 0) return 0;
  return offset >= PAGE_SIZE ? -1 : ~(-1 << offset);
}
