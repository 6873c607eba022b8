/** Walks over items that may have to go. A source that is added again is walked again, and only once. */
export class Suspects<T> {
  readonly #waiting = new Map<object, () => Iterator<T>>();
  /** It follows the changes of `#waiting`. A new one would step over every deleted slot. */
  #sources: Iterator<[object, () => Iterator<T>]> | undefined;
  #items: Iterator<T> | undefined;

  get isEmpty(): boolean {
    return !this.#items && this.#waiting.size === 0;
  }

  add(source: object, items: () => Iterator<T>): void {
    this.#waiting.set(source, items);
  }

  next(): T | undefined {
    for (;;) {
      const item = this.#items?.next();
      if (item && !item.done) return item.value;
      this.#items = undefined;
      if (this.#waiting.size === 0) {
        this.#sources = undefined;
        return undefined;
      }
      this.#sources ??= this.#waiting.entries();
      const [source, items] = this.#sources.next().value;
      this.#waiting.delete(source);
      this.#items = items();
    }
  }
}
