import { isPromise } from 'node:util/types';

/** The listeners of one event. One that throws or rejects is reported, and disturbs no other. */
export class Listeners<T> {
  readonly #onError: (error: unknown) => void;
  #entries: { listener: (value: T) => unknown; isOnce: boolean }[] = [];

  constructor(onError: (error: unknown) => void) {
    this.#onError = onError;
  }

  add(listener: (value: T) => unknown, isOnce: boolean): void {
    this.#entries = [...this.#entries, { listener, isOnce }];
  }

  remove(listener: (value: T) => unknown): void {
    const at = this.#entries.findLastIndex((entry) => entry.listener === listener);
    if (at >= 0) this.#entries = this.#entries.toSpliced(at, 1);
  }

  emit(value: T): void {
    const entries = this.#entries;
    this.#entries = entries.filter(({ isOnce }) => !isOnce);
    for (const { listener } of entries) {
      try {
        const result = listener(value);
        if (isPromise(result)) result.catch(this.#onError);
      } catch (error) {
        this.#onError(error);
      }
    }
  }
}
