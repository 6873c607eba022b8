import { AsyncLocalStorage } from 'node:async_hooks';
import { type Bytes, holdsValue, isRemnant } from '@uncorded/crdt/internal';
import type { Clock } from '@uncorded/transport';
import { checkSynchronous, synchronous } from '../callbacks.js';
import { invalidOption, StoreError } from '../error.js';
import { copyOf, textBytes } from '../heap.js';
import type { MeteredReplica } from '../replica/capacity.js';
import { SegmentedMap } from './segmented-map.js';
import { TermIndex } from './term-index.js';

/** A number stands for its decimal string. */
export type IndexTerm = string | number;

/** By name, the function that gives the terms under which a value is found. */
export type IndexFunctions<T> = Record<
  string,
  (value: T) => IndexTerm | readonly IndexTerm[] | null | undefined
>;

/** About a millisecond of work, with a plain function. */
const KEYS_PER_SLICE = 500;
/** What a key that waits is expected to add to each index, beside its text. */
const EXPECTED_BYTES = 200;

export interface IndexOptions {
  readonly clock: Clock;
  readonly replica: MeteredReplica;
  readonly collection: string;
  readonly functions: IndexFunctions<unknown>;
  decode(encoded: Bytes): unknown;
  onError(error: unknown): void;
}

/**
 * The indexes of one collection. The functions are the application's, so they never run in the midst
 * of a change: keys are noted, and indexed when the turn ends or a look-up needs them.
 */
export class Indexes {
  readonly #byName: Map<string, TermIndex>;
  /** The names of those whose first error has been reported. */
  readonly #failed = new Set<string>();
  readonly #options: IndexOptions;
  /** A look-up indexes other callers' writes, so the functions do not get its AsyncLocalStorage context. */
  readonly #inOwnContext = AsyncLocalStorage.snapshot();
  #changed = new SegmentedMap<true>();
  /** Takes a step for each key that waits. Unset while none does. */
  #backlog: Generator<void, void> | undefined;
  #isWorking = false;
  /** Peers or the disk brought more keys than the heap has room for, and some were left out. */
  #isPartial = false;

  constructor(options: IndexOptions) {
    this.#options = options;
    this.#byName = new Map(Object.keys(options.functions).map((name) => [name, new TermIndex()]));
    this.#begin(options.replica.heldKeys(options.collection));
  }

  keyChanged(key: string): void {
    const { size } = this.#changed;
    if (this.#changed.set(key, true).size > size) this.#count(this.#expectedBytes(key));
    if (!this.#backlog) this.#begin([]);
  }

  /** Indexes the keys that wait, and returns whether there were any. */
  catchUp(): boolean {
    if (this.#changed.size === 0 || this.#isWorking) return false;
    this.#work(Infinity);
    return true;
  }

  /** With the keys whose value is held and hidden. */
  keysBy(name: string, term: IndexTerm): string[] {
    const index = this.#byName.get(name);
    if (!index) throw unknownIndex(name, [...this.#byName.keys()]);
    if (!isTerm(term)) throw invalidOption('What an index is asked for', 'a string or a number');
    this.#work(Infinity);
    const leftOut = this.#isPartial ? this.#scan(name, index, String(term)) : [];
    return index.keysBy(String(term)).concat(leftOut);
  }

  /** Tries again to index every key. Gives those with that term for which there is still no room. */
  #scan(name: string, index: TermIndex, term: string): string[] {
    const found: string[] = [];
    this.#isPartial = false;
    for (const key of this.#options.replica.heldKeys(this.#options.collection)) {
      this.#refresh(key);
      const record = index.has(key) ? undefined : this.#recordOf(key);
      if (!record || isRemnant(record)) continue;
      if (this.#termsOf(name, this.#options.decode(record.value)).includes(term)) found.push(key);
    }
    return found;
  }

  #begin(keys: Iterable<string>): void {
    const backlog = this.#steps(keys);
    this.#backlog = backlog;
    const slice = () => {
      if (this.#backlog !== backlog) return;
      // A slice grows with the backlog, or fast writers would outrun it.
      this.#work(Math.max(KEYS_PER_SLICE, this.#changed.size >>> 3));
      if (this.#backlog) this.#options.clock.soon(slice);
    };
    this.#options.clock.soon(slice);
  }

  #work(maxKeys: number): void {
    if (this.#isWorking) return;
    this.#isWorking = true;
    try {
      for (let count = 0; this.#backlog && count < maxKeys; count++) {
        if (this.#backlog.next().done) this.#backlog = undefined;
      }
    } finally {
      this.#isWorking = false;
    }
  }

  *#steps(keys: Iterable<string>): Generator<void, void> {
    for (const key of keys) yield this.#refresh(key);
    while (this.#changed.size > 0) {
      for (const key of this.#changed.keys()) {
        if (!this.#changed.delete(key)) continue;
        this.#count(-this.#expectedBytes(key));
        yield this.#refresh(key);
      }
    }
    // If the map has split, each later change would have to walk all its segments.
    this.#changed = new SegmentedMap();
  }

  #refresh(key: string): void {
    const record = this.#recordOf(key);
    // Its terms stay, so that `deleteBy` still bars a key that another member may have renewed.
    if (record && isRemnant(record)) return;
    const value = record && this.#options.decode(record.value);
    for (const [name, index] of this.#byName) {
      this.#count(index.remove(key));
      if (!record) continue;
      if (this.#options.replica.capacity.isHeapOverdrawn) this.#isPartial = true;
      else this.#count(index.add(key, this.#termsOf(name, value).map(copyOf)));
    }
  }

  #recordOf(key: string) {
    const { replica, collection } = this.#options;
    return replica.read(collection, key) ?? replica.held(collection, key).find(holdsValue);
  }

  #expectedBytes(key: string): number {
    return (textBytes(key) + EXPECTED_BYTES) * this.#byName.size;
  }

  #count(heapBytes: number): void {
    if (heapBytes !== 0) this.#options.replica.usage.addHeap(this.#options.collection, heapBytes);
  }

  /** A peer that runs other code may write any value. The key is then left out of that index. */
  #termsOf(name: string, value: unknown): string[] {
    const { functions, onError } = this.#options;
    try {
      const result =
        synchronous('An index function', this.#inOwnContext(functions[name]!, value)) ?? [];
      const terms: unknown[] = Array.isArray(result) ? result.flat(0) : [result];
      if (terms.every(isTerm)) return terms.map(String);
      throw invalidOption(
        `The result of the index "${name}"`,
        'a string, a number or a list of them',
      );
    } catch (error) {
      if (!this.#failed.has(name)) onError(error);
      this.#failed.add(name);
      return [];
    }
  }
}

export function checkIndexes(indexes: unknown): void {
  if (indexes === undefined) return;
  const isObject = typeof indexes === 'object' && indexes !== null && !Array.isArray(indexes);
  if (!isObject || !Object.values(indexes).every((it) => typeof it === 'function')) {
    throw invalidOption(
      'indexes',
      'an object of functions, such as { user: (value) => value.userId }',
    );
  }
  for (const [name, it] of Object.entries(indexes)) {
    checkSynchronous(`The index ${JSON.stringify(name)}`, it);
  }
}

export function unknownIndex(name: unknown, known: readonly string[]): StoreError {
  const advice = known.length > 0 ? `It has: ${known.join(', ')}.` : 'Open it with `indexes`.';
  const message = `The collection has no index named ${JSON.stringify(name)}. ${advice}`;
  return new StoreError('UNKNOWN_INDEX', message);
}

function isTerm(term: unknown): term is IndexTerm {
  return typeof term === 'string' || Number.isFinite(term);
}
