import { type Handle, offsetOf, pageIdOf } from './handle.js';
import { Page } from './page.js';
import type { DotRecord } from './record.js';
import { Rows } from './rows.js';

/** Numbers the pages, so that a handle can name one. */
export class PageTable<V> {
  rows = new Rows<V>();
  #pages: (Page<V> | undefined)[] = [];
  #freeIds: number[] = [];

  open(replica: string, firstCounter: number): Page<V> {
    const id = this.#freeIds.pop() ?? this.#pages.length;
    const page = new Page(this.rows, id, replica, firstCounter);
    this.rows.reset(id);
    this.#pages[id] = page;
    return page;
  }

  release(page: Page<V>): void {
    this.rows.reset(page.id);
    this.#pages[page.id] = undefined;
    this.#freeIds.push(page.id);
    if (this.#freeIds.length === this.#pages.length) {
      this.rows = new Rows();
      this.#pages = [];
      this.#freeIds = [];
    }
  }

  read(handle: Handle): DotRecord<V> {
    return this.#pages[pageIdOf(handle)]!.read(offsetOf(handle));
  }

  isHidden(handle: Handle): boolean {
    return this.#pages[pageIdOf(handle)]!.isHidden(offsetOf(handle));
  }
}
