import type { Clock } from '@uncorded/transport';
import type { Row } from './sorted-rows.js';
import type { Tables } from './tables.js';

/** One call's wait for a key. */
export class Waiter {
  /** The latest row that the member's copy has got under the key, if that is still to be looked at. */
  #row: Row | undefined;
  #wake: (() => void) | undefined;

  constructor(
    readonly clock: Clock,
    readonly end: () => void,
  ) {}

  wake(row?: Row): void {
    this.#row = row ?? this.#row;
    this.#wake?.();
  }

  /** Gives `undefined` at the timeout, or if it is woken with no row. */
  async nextRow(timeoutMs: number, signal: AbortSignal | undefined): Promise<Row | undefined> {
    if (!this.#row && timeoutMs > 0 && !signal?.aborted) {
      await new Promise<void>((resolve) => {
        const wake = () => {
          this.#wake = undefined;
          timer.cancel();
          signal?.removeEventListener('abort', wake);
          resolve();
        };
        const timer = this.clock.after(timeoutMs, wake, { keepAlive: true });
        signal?.addEventListener('abort', wake);
        this.#wake = wake;
      });
    }
    signal?.throwIfAborted();
    const row = this.#row;
    this.#row = undefined;
    return row;
  }
}

/** The calls that wait for a key. */
export class Waiters {
  count = 0;
  readonly #byMap = new Map<string, Map<string, Set<Waiter>>>();

  constructor(readonly clock: Clock) {}

  /** The waiter must be ended, once. */
  add(map: string, key: string): Waiter {
    const keys = this.#byMap.get(map) ?? new Map<string, Set<Waiter>>();
    const waiters = keys.get(key) ?? new Set();
    const waiter = new Waiter(this.clock, () => {
      this.count--;
      waiters.delete(waiter);
      if (waiters.size === 0) keys.delete(key);
      if (keys.size === 0) this.#byMap.delete(map);
    });
    this.#byMap.set(map, keys.set(key, waiters.add(waiter)));
    this.count++;
    return waiter;
  }

  arrived(map: string, row: Row): void {
    for (const waiter of this.#byMap.get(map)?.get(row.key) ?? []) waiter.wake(row);
  }

  replaced(tables: Tables): void {
    for (const [map, keys] of this.#byMap) {
      for (const key of keys.keys()) {
        const row = tables.row(map, key);
        if (row) this.arrived(map, row);
      }
    }
  }

  close(): void {
    for (const keys of this.#byMap.values()) {
      for (const waiters of keys.values()) for (const waiter of waiters) waiter.wake();
    }
  }
}
