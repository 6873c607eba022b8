import { holdsValue } from '@uncorded/crdt/internal';
import type { StoredRecord } from './records.js';

export interface RedoTarget {
  /** The records under a key that this process did not make. */
  heldFromOthers(collection: string, key: string): StoredRecord[];
  kill(records: readonly StoredRecord[]): void;
  mark(collection: string, key: string, ttlMs: number | undefined): void;
}

/**
 * A change that is made while the storage loads misses the records that are yet to come from it, so
 * it is done again for those. No peer connects before that, so any other replica is an earlier run.
 */
export class Redos {
  #waiting: (() => void)[] | undefined;
  readonly #target: RedoTarget;

  constructor(hasStorage: boolean, target: RedoTarget) {
    this.#waiting = hasStorage ? [] : undefined;
    this.#target = target;
  }

  get isLoading(): boolean {
    return this.#waiting !== undefined;
  }

  /** Does nothing once the storage has loaded. */
  add(redo: () => void): void {
    this.#waiting?.push(redo);
  }

  endLoading(): void {
    const waiting = this.#waiting ?? [];
    this.#waiting = undefined;
    for (const redo of waiting) redo();
  }

  /** A write or removal made during the load also replaces the key's stored records. */
  removeLoaded(collection: string, key: string): void {
    this.#target.kill(this.#loadedValues(collection, key));
  }

  markIfLoaded(collection: string, key: string, ttlMs: number | undefined): void {
    if (this.#loadedValues(collection, key).length > 0) this.#target.mark(collection, key, ttlMs);
  }

  #loadedValues(collection: string, key: string): StoredRecord[] {
    return this.#target.heldFromOthers(collection, key).filter(holdsValue);
  }
}
