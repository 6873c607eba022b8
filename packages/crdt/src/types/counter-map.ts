import { countOf, joinShares, type Shares, withIncrement, withReset } from '../core/shares.js';
import { CrdtError } from '../error.js';
import type { Delta } from './delta.js';
import { type Options, Replicated } from './replicated.js';

/** A counter under each key. No increment is lost or counted twice, and a reset forgets what it saw. */
export class CounterMap extends Replicated<Shares> {
  constructor(options?: Options) {
    super('CounterMap', options);
  }

  /** `by` is a whole number, and may be negative. */
  increment(key: string, by = 1): Delta<Shares> {
    const shares = withIncrement(this.#shares(key), this.replica, by);
    if (shares) return this.write(key, shares);
    throw new CrdtError('INVALID_VALUE', 'An increment and its count must be safe integers.');
  }

  /** An increment that has not reached this replica still counts. */
  reset(key: string): Delta<Shares> {
    return this.has(key) ? this.write(key, withReset(this.#shares(key))) : this.remove(key);
  }

  /** 0 for an unknown key. */
  get(key: string): number {
    return countOf(this.#shares(key));
  }

  *entries(): Generator<[string, number], void> {
    for (const key of this.keys()) yield [key, this.get(key)];
  }

  [Symbol.iterator](): Generator<[string, number], void> {
    return this.entries();
  }

  /** Even a sibling that ranks last adds to the count. */
  protected isChange(): boolean {
    return true;
  }

  /** Concurrent writes are siblings, and the next write carries all that they held. */
  #shares(key: string): Shares {
    return this.records(key).reduce<Shares>((all, it) => joinShares(all, it.value as Shares), []);
  }
}
