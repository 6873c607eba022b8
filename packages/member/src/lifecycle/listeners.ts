import { AsyncLocalStorage } from 'node:async_hooks';
import { isPromise } from 'node:util/types';

/** The listeners of one event. One that throws or rejects is reported, and disturbs no other. */
export class Listeners<T> {
  readonly #onError: (error: unknown) => void;
  /** `call` runs the listener in the AsyncLocalStorage context in which it was added. */
  #entries: { listener: unknown; call: (value: T) => unknown; isOnce: boolean }[] = [];

  constructor(onError: (error: unknown) => void) {
    this.#onError = onError;
  }

  add(listener: (value: T) => unknown, isOnce: boolean): void {
    const call = AsyncLocalStorage.bind(listener);
    this.#entries = [...this.#entries, { listener, call, isOnce }];
  }

  remove(listener: (value: T) => unknown): void {
    const at = this.#entries.findLastIndex((entry) => entry.listener === listener);
    if (at >= 0) this.#entries = this.#entries.toSpliced(at, 1);
  }

  emit(value: T): void {
    const entries = this.#entries;
    this.#entries = entries.filter(({ isOnce }) => !isOnce);
    for (const { call } of entries) {
      try {
        const result = call(value);
        if (isPromise(result)) result.catch(this.#onError);
      } catch (error) {
        this.#onError(error);
      }
    }
  }
}
