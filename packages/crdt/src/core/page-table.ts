import type { Latin1 } from './bytes.js';
import { integerColumn } from './column.js';
import { type Handle, handleOf, offsetOf, pageIdOf } from './handle.js';
import { IdTable } from './id-table.js';
import { Page } from './page.js';
import type { DotRecord } from './record.js';
import { Rows } from './rows.js';

const NO_HANDLE: Handle = -1;

/** Numbers the pages, so that a handle can name one. */
export class PageTable<V> {
  rows: Rows<V>;
  #pages = new IdTable<Page>();
  /** By handle, one more than that of the key's next sibling. A repair can give millions of keys one. */
  #nextSiblings = integerColumn();
  /** An overwrite looks at two records several times each, so the last two are kept. */
  #latest: DotRecord<V> | undefined;
  #previous: DotRecord<V> | undefined;
  #latestHandle = NO_HANDLE;
  #previousHandle = NO_HANDLE;
  readonly #latin1: Latin1 | undefined;

  constructor(latin1: Latin1 | undefined) {
    this.#latin1 = latin1;
    this.rows = new Rows(latin1);
  }

  get size(): number {
    return this.#pages.size;
  }

  open(replica: string, firstCounter: number): Page {
    const page = this.#pages.add((id) => new Page(id, replica, firstCounter));
    this.rows.reset(page.id);
    return page;
  }

  /** `collection` equals the record's. It is passed so that equal strings are shared. */
  insert(page: Page, collection: string, record: DotRecord<V>): Handle {
    const handle = handleOf(page.id, offsetOf(record.counter));
    this.rows.add(handle, collection, record);
    this.#keep(handle, record);
    return handle;
  }

  /** Gives a held dot other contents. */
  rewrite(handle: Handle, record: DotRecord<V>): void {
    const collection = this.rows.collection(handle);
    this.rows.remove(handle);
    this.rows.add(handle, collection, record);
    this.#forget(handle);
  }

  /** A page that this leaves empty is given up. Returns whether it was. */
  remove(handle: Handle): boolean {
    const page = this.#pageOf(handle);
    page.hidden &= ~(1 << offsetOf(handle));
    this.rows.remove(handle);
    this.#forget(handle);
    if (this.rows.held(page.id) !== 0) return false;
    this.#release(page);
    return true;
  }

  read(handle: Handle): DotRecord<V> {
    if (this.#latestHandle === handle) return this.#latest!;
    if (this.#previousHandle === handle) return this.#previous!;
    return this.#keep(handle, this.#pageOf(handle).read(this.rows, offsetOf(handle)));
  }

  nextSibling(handle: Handle): Handle | undefined {
    const link = this.#nextSiblings.find(handle);
    return link ? link - 1 : undefined;
  }

  linkSibling(handle: Handle, next: Handle | undefined): void {
    if (next !== this.nextSibling(handle)) this.#nextSiblings.set(handle, (next ?? -1) + 1);
  }

  isHidden(handle: Handle): boolean {
    return this.#pageOf(handle).isHidden(offsetOf(handle));
  }

  #pageOf(handle: Handle): Page {
    return this.#pages.get(pageIdOf(handle));
  }

  #keep(handle: Handle, record: DotRecord<V>): DotRecord<V> {
    if (this.#latest) {
      this.#previous = this.#latest;
      this.#previousHandle = this.#latestHandle;
    }
    this.#latest = record;
    this.#latestHandle = handle;
    return record;
  }

  #forget(handle: Handle): void {
    if (this.#latestHandle === handle) {
      this.#latest = undefined;
      this.#latestHandle = NO_HANDLE;
    } else if (this.#previousHandle === handle) {
      this.#previous = undefined;
      this.#previousHandle = NO_HANDLE;
    }
  }

  #release(page: Page): void {
    this.rows.reset(page.id);
    this.#pages.delete(page.id);
    if (this.#pages.size > 0) return;
    this.rows = new Rows(this.#latin1);
    this.#pages = new IdTable();
    this.#nextSiblings = integerColumn();
  }
}
