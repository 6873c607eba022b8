import { integerColumn, objectColumn } from './column.js';

/** Gives each item a small integer, which is used again once the item has gone. */
export class IdTable<T> {
  size = 0;
  readonly #items = objectColumn<T>();
  readonly #freeIds = integerColumn();
  #freeCount = 0;

  get(id: number): T {
    return this.#items.get(id)!;
  }

  add(make: (id: number) => T): T {
    const id = this.#freeCount > 0 ? this.#freeIds.get(--this.#freeCount) : this.size;
    const item = make(id);
    this.#items.set(id, item);
    this.size++;
    return item;
  }

  delete(id: number): void {
    this.#items.set(id, undefined);
    this.#freeIds.set(this.#freeCount++, id);
    this.size--;
  }
}
