/** A map that finds the prefixes of a topic with one look-up for each length that it holds. */
export class PrefixMap<V> {
  readonly #byLength = new Map<number, Map<string, V>>();
  #size = 0;

  get size(): number {
    return this.#size;
  }

  get(prefix: string): V | undefined {
    return this.#byLength.get(prefix.length)?.get(prefix);
  }

  set(prefix: string, value: V): void {
    const sameLength = this.#byLength.get(prefix.length) ?? new Map<string, V>();
    if (!sameLength.has(prefix)) this.#size++;
    this.#byLength.set(prefix.length, sameLength.set(prefix, value));
  }

  delete(prefix: string): void {
    const sameLength = this.#byLength.get(prefix.length);
    if (sameLength?.delete(prefix)) this.#size--;
    if (sameLength?.size === 0) this.#byLength.delete(prefix.length);
  }

  *keys(): Generator<string, void> {
    for (const sameLength of this.#byLength.values()) yield* sameLength.keys();
  }

  *values(): Generator<V, void> {
    for (const sameLength of this.#byLength.values()) yield* sameLength.values();
  }

  /** The values of the prefixes that the topic begins with. */
  matching(topic: string): V[] {
    const found: V[] = [];
    for (const [length, sameLength] of this.#byLength) {
      const value = sameLength.get(topic.slice(0, length));
      if (value !== undefined) found.push(value);
    }
    return found;
  }
}
