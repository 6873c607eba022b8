import { type Handle, handleOf, offsetOf, pageIdOf } from './handle.js';
import { Page } from './page.js';
import type { DotRecord } from './record.js';
import { type Latin1, Rows } from './rows.js';

/** Numbers the pages, so that a handle can name one. */
export class PageTable<V> {
  rows: Rows<V>;
  #pages: (Page<V> | undefined)[] = [];
  #freeIds: number[] = [];
  /** An overwrite looks at two records several times each, so the last two are kept. */
  #latest: { handle: Handle; record: DotRecord<V> } | undefined;
  #previous: { handle: Handle; record: DotRecord<V> } | undefined;
  readonly #latin1: Latin1 | undefined;

  constructor(latin1: Latin1 | undefined) {
    this.#latin1 = latin1;
    this.rows = new Rows(latin1);
  }

  open(replica: string, firstCounter: number): Page<V> {
    const id = this.#freeIds.pop() ?? this.#pages.length;
    const page = new Page(this.rows, id, replica, firstCounter);
    this.rows.reset(id);
    this.#pages[id] = page;
    return page;
  }

  /** `collection` equals the record's. It is passed so that equal strings are shared. */
  insert(page: Page<V>, collection: string, record: DotRecord<V>): Handle {
    const offset = offsetOf(record.counter);
    const handle = handleOf(page.id, offset);
    this.rows.add(handle, collection, record);
    page.held |= 1 << offset;
    this.#keep(handle, record);
    return handle;
  }

  /** A page that this leaves empty is given up. */
  remove(handle: Handle): void {
    const page = this.#pageOf(handle);
    page.held &= ~(1 << offsetOf(handle));
    page.hidden &= ~(1 << offsetOf(handle));
    this.rows.remove(handle);
    if (this.#latest?.handle === handle) this.#latest = undefined;
    if (this.#previous?.handle === handle) this.#previous = undefined;
    if (page.held === 0) this.#release(page);
  }

  read(handle: Handle): DotRecord<V> {
    if (this.#latest?.handle === handle) return this.#latest.record;
    if (this.#previous?.handle === handle) return this.#previous.record;
    return this.#keep(handle, this.#pageOf(handle).read(offsetOf(handle)));
  }

  isHidden(handle: Handle): boolean {
    return this.#pageOf(handle).isHidden(offsetOf(handle));
  }

  #pageOf(handle: Handle): Page<V> {
    return this.#pages[pageIdOf(handle)]!;
  }

  #keep(handle: Handle, record: DotRecord<V>): DotRecord<V> {
    this.#previous = this.#latest ?? this.#previous;
    this.#latest = { handle, record };
    return record;
  }

  #release(page: Page<V>): void {
    this.rows.reset(page.id);
    this.#pages[page.id] = undefined;
    if (this.#freeIds.push(page.id) < this.#pages.length) return;
    this.rows = new Rows(this.#latin1);
    this.#pages = [];
    this.#freeIds = [];
  }
}
