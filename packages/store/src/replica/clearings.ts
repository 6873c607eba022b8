import type { DotCore } from '@uncorded/crdt';
import { type Bytes, contains, holdsValue, type Key, type Ranges } from '@uncorded/crdt/internal';
import type { Clock } from '@uncorded/transport';
import { nextTurn } from '@uncorded/transport/internal';
import type { StoredRecord } from './records.js';

/** A few milliseconds of work. */
const KEYS_PER_SLICE = 1024;

interface Clearing {
  /** The dots that were known at the call. Of the records held, these are the ones that must go. */
  readonly known: ReadonlyMap<string, Ranges>;
  readonly keys: Iterator<string, void>;
  readonly removeKey: (key: string) => void;
  /** How many keys are still to be visited. Keys come oldest first, so any others are newer than the call. */
  keysLeft: number;
  /** How many of the keys that must go are still counted as shown. */
  shownCount: number;
}

/**
 * The collections that are being cleared, a slice of keys in each turn. Whatever touches a key erases
 * it first, so nobody can tell the difference from a clear that was done at once.
 */
export class Clearings {
  readonly #byCollection = new Map<string, Clearing>();
  readonly #core: DotCore<Bytes>;
  readonly #clock: Clock;
  #ended: Promise<void> | undefined;
  #isErasing = false;

  constructor(core: DotCore<Bytes>, clock: Clock) {
    this.#core = core;
    this.#clock = clock;
  }

  /** Resolves once all are done. `undefined` while there are none. */
  get ended(): Promise<void> | undefined {
    return this.#ended;
  }

  begin(collection: string, removeKey: (key: string) => void): void {
    const core = this.#core;
    const clearing = {
      known: new Map(core.summary().replicas.map(({ id, known }) => [id, [...known]])),
      keys: core.keys(collection)[Symbol.iterator](),
      removeKey,
      keysLeft: core.recordCount,
      shownCount: core.size(collection),
    };
    this.#byCollection.set(collection, clearing);
    if (this.#eraseSliceOf(collection, clearing)) this.#ended ??= this.#eraseInTurns();
  }

  /** To be called before a key is read or changed. */
  eraseIfDue(collection: string, key: Key): void {
    const clearing = this.#byCollection.size > 0 && this.#byCollection.get(collection);
    if (!clearing || this.#isErasing) return;
    const due = this.#core.records(collection, key).find((it) => mustGo(clearing, it));
    if (!due) return;
    this.#isErasing = true;
    try {
      clearing.removeKey(due.key);
    } finally {
      this.#isErasing = false;
    }
  }

  /** Returns whether there was anything to do. */
  eraseSlice(): boolean {
    const [first] = this.#byCollection;
    if (first) this.#eraseSliceOf(...first);
    return first !== undefined;
  }

  /** How many keys the core counts as shown that are cleared already. */
  shownCount(collection: string): number {
    return this.#byCollection.get(collection)?.shownCount ?? 0;
  }

  /** `before` and `after` are what a key showed. */
  keyChanged(collection: string, before?: StoredRecord, after?: StoredRecord): void {
    const clearing = this.#byCollection.size > 0 && this.#byCollection.get(collection);
    if (clearing)
      clearing.shownCount += Number(mustGo(clearing, after)) - Number(mustGo(clearing, before));
  }

  /** Returns whether any of it is left. */
  #eraseSliceOf(collection: string, clearing: Clearing): boolean {
    for (let count = 0; count < KEYS_PER_SLICE; count++) {
      const next = clearing.keys.next();
      if (next.done || clearing.keysLeft-- === 0) return !this.#byCollection.delete(collection);
      this.eraseIfDue(collection, next.value);
    }
    return true;
  }

  async #eraseInTurns(): Promise<void> {
    do await nextTurn(this.#clock);
    while (this.eraseSlice());
    this.#ended = undefined;
  }
}

function mustGo({ known }: Clearing, record: StoredRecord | undefined): boolean {
  return (
    !!record && holdsValue(record) && contains(known.get(record.replica) ?? [], record.counter)
  );
}
