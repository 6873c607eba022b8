import { StoreError } from '../error.js';

/** Calls that wait until something about one peer has passed a point. */
export class Waits<T> {
  readonly #pending = new Set<{ point: number; settle(result: T | StoreError): void }>();

  get isEmpty(): boolean {
    return this.#pending.size === 0;
  }

  add(point: number, signal: AbortSignal): Promise<T> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const abort = () => {
        this.#pending.delete(wait);
        reject(signal.reason);
      };
      const settle = (result: T | StoreError) => {
        this.#pending.delete(wait);
        signal.removeEventListener('abort', abort);
        if (result instanceof StoreError) reject(result);
        else resolve(result);
      };
      const wait = { point, settle };
      this.#pending.add(wait);
      signal.addEventListener('abort', abort, { once: true });
    });
  }

  reach(point: number, result: T): void {
    for (const wait of this.#pending) if (wait.point <= point) wait.settle(result);
  }

  close(): void {
    for (const wait of this.#pending) wait.settle(noChannel());
  }
}

export const noChannel = () => new StoreError('CLOSED', 'There is no channel to that peer.');
