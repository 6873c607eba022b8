import { KeyTable } from './key-table.js';
import type { Handle, PageTable } from './page-table.js';
import { bisect } from './ranges.js';
import { type DotRecord, holdsValue, lastWriterFirst, type ValueRecord } from './record.js';

/** The handles under one key. Siblings are rare, so a lone handle gets no array. */
export type Handles = Handle | Handle[] | undefined;

/** Finds the records of one collection by key. */
export class KeyIndex<V> {
  /** How many keys show a value. */
  shownCount = 0;
  readonly #byKey: KeyTable<Handle | Handle[]>;
  readonly #pages: PageTable<V>;

  constructor(
    readonly collection: string,
    pages: PageTable<V>,
  ) {
    this.#pages = pages;
    this.#byKey = new KeyTable((handles) =>
      pages.keyOf(typeof handles === 'number' ? handles : handles[0]!),
    );
  }

  get isEmpty(): boolean {
    return this.#byKey.size === 0;
  }

  keys(): IterableIterator<string> {
    return this.#byKey.keys();
  }

  handles(key: string): Handles {
    return this.#byKey.get(key);
  }

  /** The records, last writer first. */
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

  /** Takes the key's present handles and returns its new ones, which saves two look-ups. */
  add(record: DotRecord<V>, handle: Handle, present: Handles): Handles {
    let handles: Handle | Handle[] = handle;
    if (present !== undefined) {
      handles = typeof present === 'number' ? [present] : present;
      const rank = bisect(handles, (other) => lastWriterFirst(this.#pages.read(other), record) < 0);
      handles.splice(rank, 0, handle);
    }
    this.#byKey.set(record.key, handles);
    return handles;
  }

  remove(key: string, handle: Handle, present: Handles): Handles {
    if (!Array.isArray(present)) {
      this.#byKey.delete(key);
      return undefined;
    }
    present.splice(present.indexOf(handle), 1);
    if (present.length > 1) return present;
    this.#byKey.set(key, present[0]!);
    return present[0];
  }
}
