import { Bytes, type Key } from './bytes.js';
import type { Handle } from './handle.js';
import { KeyTable } from './key-table.js';
import type { PageTable } from './page-table.js';
import { bisect } from './ranges.js';
import { type DotRecord, holdsValue, lastWriterFirst, type ValueRecord } from './record.js';

/** The handles under one key, last writer first. Siblings are rare, so a lone handle gets no array. */
export type Handles = Handle | Handle[] | undefined;

/** Finds the records of one collection by key. */
export class KeyIndex<V> {
  /** How many keys show a value. */
  shownCount = 0;
  /** How many records are not hidden. */
  unhiddenCount = 0;
  /** Each key's last writer. */
  readonly #table: KeyTable;
  /** How many records are not their key's last writer. Each is linked to from the one above it. */
  #siblingCount = 0;
  readonly #pages: PageTable<V>;

  constructor(
    readonly collection: string,
    pages: PageTable<V>,
  ) {
    this.#pages = pages;
    this.#table = new KeyTable((handle, key) => pages.rows.hasKey(handle, key));
  }

  get isEmpty(): boolean {
    return this.#table.size === 0;
  }

  *keys(): Generator<string, void> {
    for (const handle of this.#table.handles()) yield this.#pages.rows.key(handle);
  }

  lastWriter(key: Key): Handle | undefined {
    return typeof key === 'string' || key instanceof Bytes ? this.#table.seek(key) : undefined;
  }

  prefetch(keys: readonly Key[]): void {
    this.#table.prefetch(keys);
  }

  /** One `add` or `remove` may follow, and applies to this key. */
  seek(key: Key): Handles {
    return this.#withSiblings(this.lastWriter(key));
  }

  /** As `seek`, for a record that is held. One that was just overwritten needs no second look-up. */
  seekHeld(handle: Handle, key: Key): Handles {
    const found = this.#withSiblings(this.#table.found);
    const isThere = Array.isArray(found) ? found.includes(handle) : found === handle;
    return isThere ? found : this.seek(key);
  }

  read(handles: Handles): DotRecord<V>[] {
    if (handles === undefined) return [];
    if (typeof handles === 'number') return [this.#pages.read(handles)];
    return handles.map((handle) => this.#pages.read(handle));
  }

  /** The last writer that is neither hidden nor a marker. */
  shown(handles: Handles): ValueRecord<V> | undefined {
    if (handles === undefined) return undefined;
    if (typeof handles === 'number') {
      const record = this.#pages.read(handles);
      return holdsValue(record) && !this.#pages.isHidden(handles) ? record : undefined;
    }
    for (const handle of handles) {
      const record = this.shown(handle);
      if (record) return record;
    }
    return undefined;
  }

  /** Takes what `seek` gave, and returns the key's new handles. */
  add(record: DotRecord<V>, handle: Handle, present: Handles): Handles {
    if (present === undefined) {
      this.#table.put(handle);
      return handle;
    }
    this.#siblingCount++;
    // An overwrite, whose predecessor is about to be killed.
    if (typeof present === 'number' && lastWriterFirst(record, this.#pages.read(present)) < 0) {
      this.#pages.linkSibling(handle, present);
      return this.#keep([handle, present]);
    }
    const handles = typeof present === 'number' ? [present] : present;
    const rank = this.#rankAmong(handles, record);
    this.#pages.linkSibling(handle, handles[rank]);
    if (rank > 0) this.#pages.linkSibling(handles[rank - 1]!, handle);
    handles.splice(rank, 0, handle);
    return this.#keep(handles);
  }

  /** Likewise. */
  remove(handle: Handle, present: Handles): Handles {
    if (!Array.isArray(present)) {
      this.#table.delete();
      return undefined;
    }
    const rank = present.indexOf(handle);
    this.#pages.linkSibling(handle, undefined);
    if (rank > 0) this.#pages.linkSibling(present[rank - 1]!, present[rank + 1]);
    this.#siblingCount--;
    if (rank === present.length - 1) present.pop();
    else present.splice(rank, 1);
    return this.#keep(present);
  }

  #withSiblings(first: Handle | undefined): Handles {
    if (first === undefined || this.#siblingCount === 0) return first;
    const second = this.#pages.nextSibling(first);
    if (second === undefined) return first;
    const handles = [first, second];
    let next = this.#pages.nextSibling(second);
    for (; next !== undefined; next = this.#pages.nextSibling(next)) handles.push(next);
    return handles;
  }

  /** How many of these outrank the record. */
  #rankAmong(handles: Handle[], record: DotRecord<V>): number {
    return bisect(handles, (other) => lastWriterFirst(this.#pages.read(other), record) < 0);
  }

  #keep(handles: Handle[]): Handles {
    const first = handles[0]!;
    this.#table.put(first);
    return handles.length === 1 ? first : handles;
  }
}
