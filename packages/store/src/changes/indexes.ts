import { holdsValue } from '@uncorded/crdt';
import type { Clock } from '@uncorded/transport';
import { invalidOption, StoreError } from '../error.js';
import type { ReplicaReads } from '../replica/replica-reads.js';
import { SegmentedMap } from './segmented-map.js';

/** A number stands for its decimal string. */
export type IndexTerm = string | number;

/** By name, the function that gives the terms under which a value is found. */
export type IndexFunctions<T> = Record<
  string,
  (value: T) => IndexTerm | readonly IndexTerm[] | null | undefined
>;

/** About a millisecond of work, with a plain function. */
const KEYS_PER_SLICE = 500;

export interface IndexOptions {
  readonly clock: Clock;
  readonly replica: ReplicaReads;
  readonly collection: string;
  readonly functions: IndexFunctions<unknown>;
  decode(encoded: string): unknown;
  onError(error: unknown): void;
}

type KeySet = SegmentedMap<true>;

/** Most keys have one term and many terms one key, and those need no list for the collector to trace. */
class Index {
  readonly #keysByTerm = new SegmentedMap<string | KeySet>();
  readonly #termsByKey = new SegmentedMap<string | readonly string[]>();
  hasFailed = false;

  keysBy(term: string): string[] {
    const keys = this.#keysByTerm.get(term);
    return [...(typeof keys === 'object' ? keys.keys() : listOf(keys))];
  }

  put(key: string, terms: readonly string[]): void {
    for (const term of listOf(this.#termsByKey.get(key))) {
      const keys = this.#keysByTerm.get(term);
      const isLast = typeof keys === 'object' ? keys.delete(key) && keys.size === 0 : keys === key;
      if (isLast) this.#keysByTerm.delete(term);
    }
    if (terms.length === 0) this.#termsByKey.delete(key);
    else this.#termsByKey.set(key, terms.length === 1 ? terms[0]! : terms);
    for (const term of terms) {
      const keys = this.#keysByTerm.get(term);
      if (typeof keys === 'object') keys.set(key, true);
      else if (keys === undefined) this.#keysByTerm.set(term, key);
      else this.#keysByTerm.set(term, new SegmentedMap<true>().set(keys, true).set(key, true));
    }
  }
}

const listOf = (items: string | readonly string[] = []) =>
  typeof items === 'string' ? [items] : items;

/**
 * The indexes of one collection. The functions are the application's, so they never run in the midst
 * of a change: keys are noted, and indexed when the turn ends or a look-up needs them.
 */
export class Indexes {
  readonly #byName: Map<string, Index>;
  readonly #options: IndexOptions;
  #changed: KeySet = new SegmentedMap();
  /** Takes a step for each key that waits. Unset while none does. */
  #backlog: Generator<void, void> | undefined;

  constructor(options: IndexOptions) {
    this.#options = options;
    this.#byName = new Map(Object.keys(options.functions).map((name) => [name, new Index()]));
    this.#begin(options.replica.heldKeys(options.collection));
  }

  keyChanged(key: string): void {
    this.#changed.set(key, true);
    if (!this.#backlog) this.#begin([]);
  }

  /** With the keys whose value is held and hidden. */
  keysBy(name: string, term: IndexTerm): string[] {
    const index = this.#byName.get(name);
    if (!index) throw unknownIndex(name, [...this.#byName.keys()]);
    if (!isTerm(term)) throw invalidOption('What an index is asked for', 'a string or a number');
    this.#work(Infinity);
    return index.keysBy(String(term));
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
    for (let count = 0; this.#backlog && count < maxKeys; count++) {
      if (this.#backlog.next().done) this.#backlog = undefined;
    }
  }

  *#steps(keys: Iterable<string>): Generator<void, void> {
    for (const key of keys) yield this.#refresh(key);
    while (this.#changed.size > 0) {
      for (const key of this.#changed.keys())
        if (this.#changed.delete(key)) yield this.#refresh(key);
    }
    // If the map has split, each later change would have to walk all its segments.
    this.#changed = new SegmentedMap();
  }

  #refresh(key: string): void {
    const { replica, collection } = this.#options;
    const record = replica.read(collection, key) ?? replica.held(collection, key).find(holdsValue);
    for (const [name, index] of this.#byName) {
      index.put(key, record ? this.#termsOf(name, index, record.value) : []);
    }
  }

  /** A peer that runs other code may write any value. The key is then left out of that index. */
  #termsOf(name: string, index: Index, encoded: string): string[] {
    const { functions, decode, onError } = this.#options;
    try {
      const result = functions[name]!(decode(encoded)) ?? [];
      const terms: unknown[] = Array.isArray(result) ? result.flat(0) : [result];
      if (terms.every(isTerm)) return terms.map(String);
      throw invalidOption(
        `The result of the index "${name}"`,
        'a string, a number or a list of them',
      );
    } catch (error) {
      if (!index.hasFailed) onError(error);
      index.hasFailed = true;
      return [];
    }
  }
}

export function checkIndexes(indexes: unknown): void {
  if (indexes === undefined) return;
  const isObject = typeof indexes === 'object' && indexes !== null && !Array.isArray(indexes);
  if (isObject && Object.values(indexes).every((it) => typeof it === 'function')) return;
  throw invalidOption(
    'indexes',
    'an object of functions, such as { user: (value) => value.userId }',
  );
}

export function unknownIndex(name: unknown, known: readonly string[]): StoreError {
  const advice = known.length > 0 ? `It has: ${known.join(', ')}.` : 'Open it with `indexes`.';
  const message = `The collection has no index named ${JSON.stringify(name)}. ${advice}`;
  return new StoreError('UNKNOWN_INDEX', message);
}

function isTerm(term: unknown): term is IndexTerm {
  return typeof term === 'string' || Number.isFinite(term);
}
