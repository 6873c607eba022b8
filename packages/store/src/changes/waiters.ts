import type { Clock } from '@uncorded/transport';
import { checkOptions, checkTimeout } from '../check-options.js';
import { checkRoom, type StoreLimits } from '../limits.js';
import { placeOf } from '../replica/collection-id.js';
import type { StoredRecord } from '../replica/records.js';

export interface WaitOptions {
  /** Milliseconds. The default is 1000. */
  timeout?: number;
  /** Rejects the wait with the signal's reason. */
  signal?: AbortSignal;
}

export const DEFAULT_TIMEOUT_MS = 1000;

interface Waiter {
  check(): void;
  end(): void;
}

/** The calls that wait for something to happen under a key. */
export class Waiters {
  #count = 0;
  #isClosed = false;
  readonly #byPlace = new Map<string, Set<Waiter>>();
  readonly #clock: Clock;
  readonly #limits: StoreLimits;

  constructor(clock: Clock, limits: StoreLimits) {
    this.#limits = limits;
    this.#clock = clock;
  }

  get count(): number {
    return this.#count;
  }

  /** Resolves when `isOver` holds, at the timeout, or when the store closes. */
  async wait(
    collection: string,
    key: string,
    isOver: () => boolean,
    options?: WaitOptions,
  ): Promise<void> {
    const { timeout, signal } = checkOptions(options, ['timeout', 'signal']);
    const timeoutMs = checkTimeout(timeout ?? DEFAULT_TIMEOUT_MS);
    signal?.throwIfAborted();
    if (isOver() || timeoutMs === 0 || this.#isClosed) return;
    checkRoom(this.#count, 'maxWaitingCalls', this.#limits);

    const place = placeOf(collection, key);
    await new Promise<void>((resolve) => {
      const end = () => {
        if (!waiters.delete(waiter)) return;
        if (waiters.size === 0) this.#byPlace.delete(place);
        this.#count--;
        timer.cancel();
        signal?.removeEventListener('abort', end);
        resolve();
      };
      const waiter = { end, check: () => isOver() && end() };
      const waiters = this.#byPlace.get(place) ?? new Set();
      signal?.addEventListener('abort', end);
      const timer = this.#clock.after(timeoutMs, end, { keepAlive: true });
      this.#byPlace.set(place, waiters.add(waiter));
      this.#count++;
    });
    signal?.throwIfAborted();
  }

  keyChanged(record: StoredRecord): void {
    if (this.#count === 0) return;
    const waiters = this.#byPlace.get(placeOf(record.collection, record.key));
    // Checked later, because the rest of the delta may change the key again.
    if (waiters) {
      queueMicrotask(() => {
        for (const waiter of waiters) waiter.check();
      });
    }
  }

  close(): void {
    this.#isClosed = true;
    for (const waiters of this.#byPlace.values()) for (const waiter of waiters) waiter.end();
  }
}
