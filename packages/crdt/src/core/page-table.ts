import { PAGE_SIZE, Page } from './page.js';
import type { DotRecord } from './record.js';

/** Where a held record lies. It is a small integer, which an index stores at no extra cost. */
export type Handle = number;

export const handleOf = (page: Page<unknown>, offset: number): Handle =>
  page.id * PAGE_SIZE + offset;

/** Numbers the pages, so that a handle can name one. */
export class PageTable<V> {
  #pages: (Page<V> | undefined)[] = [];
  #freeIds: number[] = [];

  open(replica: string, firstCounter: number): Page<V> {
    const page = new Page<V>(this.#freeIds.pop() ?? this.#pages.length, replica, firstCounter);
    this.#pages[page.id] = page;
    return page;
  }

  release(page: Page<V>): void {
    this.#pages[page.id] = undefined;
    this.#freeIds.push(page.id);
    if (this.#freeIds.length === this.#pages.length) {
      this.#pages = [];
      this.#freeIds = [];
    }
  }

  read(handle: Handle): DotRecord<V> {
    return this.#pageOf(handle).read(handle % PAGE_SIZE);
  }

  keyOf(handle: Handle): string {
    return this.#pageOf(handle).keyAt(handle % PAGE_SIZE);
  }

  isHidden(handle: Handle): boolean {
    return (this.#pageOf(handle).hidden & (1 << (handle % PAGE_SIZE))) !== 0;
  }

  #pageOf(handle: Handle): Page<V> {
    return this.#pages[Math.floor(handle / PAGE_SIZE)]!;
  }
}
