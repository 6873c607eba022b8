import { hashOfKey } from '@uncorded/crdt';

/** A `Map` stops everything while it doubles. This one is 256 small ones, which double one by one. */
export class SegmentedMap<V> {
  readonly #segments: (Map<string, V> | undefined)[] = Array(256);

  get(key: string): V | undefined {
    return this.#segments[segmentOf(key)]?.get(key);
  }

  set(key: string, value: V): void {
    const segment = segmentOf(key);
    this.#segments[segment] ??= new Map();
    this.#segments[segment].set(key, value);
  }

  delete(key: string): void {
    this.#segments[segmentOf(key)]?.delete(key);
  }
}

const segmentOf = (key: string) => hashOfKey(key) >>> 24;
