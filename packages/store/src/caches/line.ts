export interface InLine<T> {
  readonly bytes: number;
  older: T | undefined;
  newer: T | undefined;
}

/** A doubly linked list, oldest first, with the sum of its items' sizes. */
export class Line<T extends InLine<T>> {
  bytes = 0;
  oldest: T | undefined;
  #newest: T | undefined;

  add(item: T): void {
    item.older = this.#newest;
    item.newer = undefined;
    if (this.#newest) this.#newest.newer = item;
    else this.oldest = item;
    this.#newest = item;
    this.bytes += item.bytes;
  }

  remove({ older, newer, bytes }: T): void {
    if (older) older.newer = newer;
    else this.oldest = newer;
    if (newer) newer.older = older;
    else this.#newest = older;
    this.bytes -= bytes;
  }
}
