import { SEGMENT_COUNT, segmentOfKey } from '@uncorded/crdt/internal';

/** Splitting this many takes about a millisecond. */
const MAX_UNSPLIT_SIZE = 4096;

/** A `Map` stops everything while it doubles. This one splits into small ones, which double one by one. */
export class SegmentedMap<V> {
  size = 0;
  #segments: Map<string, V> | Map<string, V>[] = new Map();
  readonly #stemOf: (key: string) => string;

  /** Keys with the same stem share a segment. */
  constructor(stemOf = (key: string) => key) {
    this.#stemOf = stemOf;
  }

  get(key: string): V | undefined {
    return this.#segmentFor(key).get(key);
  }

  has(key: string): boolean {
    return this.#segmentFor(key).has(key);
  }

  set(key: string, value: V): this {
    const segment = this.#segmentFor(key);
    const sizeBefore = segment.size;
    this.size += segment.set(key, value).size - sizeBefore;
    if (this.size > MAX_UNSPLIT_SIZE && this.#segments === segment) {
      this.#segments = Array.from({ length: SEGMENT_COUNT }, () => new Map());
      for (const [key, value] of segment) this.#segmentFor(key).set(key, value);
    }
    return this;
  }

  delete(key: string): boolean {
    const existed = this.#segmentFor(key).delete(key);
    if (existed) this.size--;
    return existed;
  }

  /** It follows deletes. After a `set` it may give keys that have gone, and miss new ones. */
  *keys(): Generator<string, void> {
    const segments = Array.isArray(this.#segments) ? this.#segments : [this.#segments];
    for (const segment of segments) yield* segment.keys();
  }

  *values(): Generator<V, void> {
    for (const key of this.keys()) yield this.get(key)!;
  }

  #segmentFor(key: string): Map<string, V> {
    return Array.isArray(this.#segments)
      ? this.#segments[segmentOfKey(this.#stemOf(key))]!
      : this.#segments;
  }
}
