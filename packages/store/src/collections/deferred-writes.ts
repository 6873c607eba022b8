import type { Replica } from '../replica/replica.js';
import type { Increments } from './increments.js';

/**
 * Increments and a large `clear` become records a moment after their call. Whatever promises
 * something of "all changes so far" goes through here first.
 */
export class DeferredWrites {
  readonly #replica: Replica;
  readonly #increments: Increments;
  readonly #waiting = new Set<() => void>();

  constructor(replica: Replica, increments: Increments) {
    this.#replica = replica;
    this.#increments = increments;
  }

  /** Calls `then` at once, unless a clear is under way. */
  onceWritten<T>(then: () => Promise<T>): Promise<T> {
    this.#increments.commit();
    const { ended } = this.#replica.clearings;
    if (!ended) return then();
    return new Promise((resolve) => {
      const proceed = () => {
        if (this.#waiting.delete(proceed)) resolve(then());
      };
      this.#waiting.add(proceed);
      void ended.then(proceed);
    });
  }

  /** However long that takes. The calls that waited go on at once, so a close covers them. */
  writeNow(): void {
    while (this.#replica.clearings.eraseSlice());
    this.#increments.commit();
    for (const proceed of this.#waiting) proceed();
  }
}
