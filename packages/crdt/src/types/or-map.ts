import type { Delta } from './delta.js';
import { type Options, Replicated } from './replicated.js';

export interface Sibling<V> {
  value: V;
  ts: number;
}

/**
 * An observed-remove map. A write beats a concurrent delete. Concurrent writes stay as siblings,
 * and `get` shows the last writer.
 */
export class ORMap<V = unknown> extends Replicated<V> {
  constructor(options?: Options) {
    super('ORMap', options);
  }

  /** Replaces every sibling that this replica has seen. The value is kept as it is, not copied. */
  set(key: string, value: V): Delta<V> {
    return this.write(key, value);
  }

  delete(key: string): Delta<V> {
    return this.remove(key);
  }

  get(key: string): V | undefined {
    return this.valueAt(key);
  }

  /** Every concurrent write, the winner first. */
  siblings(key: string): Sibling<V>[] {
    return this.records(key).map(({ value, ts }) => ({ value: value as V, ts }));
  }

  *values(): Generator<V, void> {
    for (const [, value] of this.shownEntries()) yield value;
  }

  entries(): Generator<[string, V], void> {
    return this.shownEntries();
  }

  [Symbol.iterator](): Generator<[string, V], void> {
    return this.entries();
  }

  /** Even a write that loses shows in `siblings`. */
  protected isChange(): boolean {
    return true;
  }
}
