import { withContents } from './bytes-record.js';
import { DueQueue } from './due-queue.js';
import { handleOf, lowestBit } from './handle.js';
import type { Remnants } from './observer.js';
import type { Page } from './page.js';
import type { PageTable } from './page-table.js';
import {
  type DotRecord,
  type Expiry,
  hasExpired,
  holdsValue,
  isRemnant,
  type Moment,
} from './record.js';

/** When each page must be looked at again, and which pages hold remnants. */
export class Expiries<V> {
  readonly queue = new DueQueue<Page>();
  readonly #withRemnants = new Set<Page>();
  readonly #pages: PageTable<V>;
  readonly #remnants: Remnants<V> | undefined;

  constructor(pages: PageTable<V>, remnants: Remnants<V> | undefined) {
    this.#pages = pages;
    this.#remnants = remnants;
  }

  add(page: Page, offset: number, record: DotRecord<V>, at: Moment): void {
    this.schedule(page, offset, record, at);
    if (isRemnant(record)) {
      this.#withRemnants.add(page);
      return;
    }
    page.addedAt = at.monotonic;
    if (page.isHidden(offset)) this.queue.dueBy(page, latestEndOf(page, record));
  }

  remove(page: Page): void {
    this.queue.remove(page);
    this.#withRemnants.delete(page);
  }

  /** Hides or shows a record, and has its page swept when that next changes. */
  schedule(page: Page, offset: number, record: Expiry, at: Moment): void {
    if (hasExpired(record, at)) {
      page.hidden |= 1 << offset;
      this.queue.dueBy(page, record.deadline);
    } else {
      page.hidden &= ~(1 << offset);
      this.queue.dueBy(page, Math.min(record.deadline, at.monotonic + (record.expiresAt - at.now)));
    }
  }

  /** For a hidden record. Its value goes only once the monotonic clock agrees: the wall clock may be wrong. */
  shrinkIfDue(page: Page, offset: number, at: Moment): void {
    const handle = handleOf(page.id, offset);
    if (!this.#remnants || isRemnant(this.#pages.rows.expiry(handle))) return;
    const record = this.#pages.read(handle);
    if (!holdsValue(record)) return;
    const value = this.#remnants.valueFor(record);
    if (value === undefined) return;
    if (latestEndOf(page, record) > at.monotonic) {
      this.queue.dueBy(page, latestEndOf(page, record));
      return;
    }
    const remnant = withContents(record, value, 0);
    this.#pages.rewrite(handle, remnant);
    this.#withRemnants.add(page);
    this.#remnants.replaced(record, remnant);
  }

  oldestRemnants(count: number): DotRecord<V>[] {
    const found: DotRecord<V>[] = [];
    for (const page of this.#withRemnants) {
      const countBefore = found.length;
      for (let bits = page.hidden; bits !== 0; bits &= bits - 1) {
        const record = page.read(this.#pages.rows, lowestBit(bits));
        if (isRemnant(record)) found.push(record);
      }
      if (found.length === countBefore) this.#withRemnants.delete(page);
      if (found.length >= count) break;
    }
    return found;
  }
}

/** The monotonic time by which a record has been held for the whole of its lifetime. */
const latestEndOf = (page: Page, { ts, expiresAt }: DotRecord<unknown>) =>
  page.addedAt + Math.max(0, expiresAt - ts);
