/** Items by prefix. Finding those of a key takes one look-up for each length of prefix in use. */
export class PrefixIndex<T> {
  readonly #byLength = new Map<number, Map<string, Set<T>>>();

  get isEmpty(): boolean {
    return this.#byLength.size === 0;
  }

  add(prefix: string, item: T): void {
    const prefixes = this.#byLength.get(prefix.length) ?? new Map<string, Set<T>>();
    prefixes.set(prefix, (prefixes.get(prefix) ?? new Set<T>()).add(item));
    this.#byLength.set(prefix.length, prefixes);
  }

  /** The item must be there. */
  delete(prefix: string, item: T): void {
    const prefixes = this.#byLength.get(prefix.length)!;
    const items = prefixes.get(prefix)!;
    items.delete(item);
    if (items.size === 0) prefixes.delete(prefix);
    if (prefixes.size === 0) this.#byLength.delete(prefix.length);
  }

  /** Items may be added and deleted meanwhile. */
  *matching(key: string): Generator<T, void> {
    for (const [length, prefixes] of this.#byLength) {
      if (length <= key.length) yield* prefixes.get(key.slice(0, length)) ?? [];
    }
  }
}
