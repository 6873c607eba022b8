import { DotCore } from '../core/dot-core.js';
import { contains } from '../core/ranges.js';
import {
  type Contents,
  type DotRecord,
  isReplicaId,
  MARKER,
  MAX_REPLICA_ID_LENGTH,
  type Moment,
} from '../core/record.js';
import { checkSummary, type Summary } from '../core/summary.js';
import { CrdtError } from '../error.js';
import {
  checkDelta,
  type Delta,
  deltaOfWrite,
  type ReplicaDelta,
  type Row,
  type TypeName,
  toDelta,
} from './delta.js';

export interface Options {
  /** For tests. An id must never be used twice: the second user's writes would be lost. */
  replica?: string;
  /** For tests. The wall clock, in milliseconds. */
  now?: () => number;
}

/** Gets the keys that changed, after the change. `local` is false for a merge. */
export type Listener<V> = (keys: string[], origin: { local: boolean; delta: Delta<V> }) => void;

/** Each type is one collection, and nothing in it expires. */
const COLLECTION = '';
const TIMELESS: Moment = { now: 0, monotonic: 0 };

/** What the types share: a core of their own, and deltas as plain data. */
export abstract class Replicated<V> {
  readonly replica: string;
  readonly #type: TypeName;
  readonly #now: () => number;
  readonly #listeners = new Set<{ listener: Listener<V> }>();
  readonly #core = new DotCore<V>((record, before, after) => {
    if (this.#changedKeys?.at(-1) === record.key || !this.isChange(record, before, after)) return;
    if (this.#changedKeys) this.#changedKeys.push(record.key);
    else this.#changedKeys = [record.key];
  });
  #changedKeys: string[] | undefined;

  protected constructor(
    type: TypeName,
    { replica = randomReplicaId(), now = Date.now }: Options = {},
  ) {
    if (!isReplicaId(replica)) {
      throw new CrdtError(
        'INVALID_OPTION',
        `replica must be a string of 1 to ${MAX_REPLICA_ID_LENGTH} characters.`,
      );
    }
    if (typeof now !== 'function') throw new CrdtError('INVALID_OPTION', 'now must be a function.');
    this.replica = replica;
    this.#type = type;
    this.#now = now;
  }

  get size(): number {
    return this.#core.size(COLLECTION);
  }

  has(key: string): boolean {
    return this.#shown(key) !== undefined;
  }

  *keys(): Generator<string, void> {
    for (const key of this.#core.keys(COLLECTION)) if (this.has(key)) yield key;
  }

  /** Applies a delta, in any order and any number of times. Returns the keys that changed. */
  merge(delta: Delta<V>): string[] {
    checkDelta(delta, this.#type);
    for (const part of delta.replicas) {
      if (part.markers) for (const row of part.markers) this.#add(part, row, MARKER);
      if (part.records) for (const row of part.records) this.#add(part, row, row[3] as V);
    }
    for (const { id, dead } of delta.replicas) {
      for (let index = 0; dead && index < dead.length; index += 2) {
        this.#core.kill(id, dead[index]!, dead[index + 1]!);
      }
    }
    return this.#announce(delta, false);
  }

  /** What the replica with that summary lacks. With no summary, the whole state. */
  delta(summary?: Summary): Delta<V> {
    const snapshot = this.#core.snapshot(summary === undefined ? undefined : checkSummary(summary));
    return toDelta(this.#type, snapshot.records(), snapshot.dead());
  }

  summary(): Summary {
    return this.#core.summary();
  }

  /** Returns the function that ends the subscription. */
  subscribe(listener: Listener<V>): () => void {
    if (typeof listener !== 'function')
      throw new CrdtError('INVALID_OPTION', 'listener must be a function.');
    const subscription = { listener };
    this.#listeners.add(subscription);
    return () => void this.#listeners.delete(subscription);
  }

  /** Whether the coming or going of `record` alters what this type's reads return. */
  protected abstract isChange(
    record: DotRecord<V>,
    before?: DotRecord<V>,
    after?: DotRecord<V>,
  ): boolean;

  protected valueAt(key: string): V | undefined {
    return this.#shown(key)?.value as V | undefined;
  }

  protected *shownEntries(): Generator<[string, V], void> {
    for (const key of this.keys()) yield [key, this.valueAt(key) as V];
  }

  protected records(key: string): DotRecord<V>[] {
    return this.#core.records(COLLECTION, key);
  }

  protected write(key: string, value: V | typeof MARKER): Delta<V> {
    checkKey(key);
    const now = this.#now();
    if (!Number.isFinite(now))
      throw new CrdtError('INVALID_OPTION', 'now() must return a finite number.');
    const { record, killed } = this.#core.write(
      {
        replica: this.replica,
        collection: COLLECTION,
        key,
        value,
        expiresAt: Infinity,
        deadline: Infinity,
      },
      { now, monotonic: 0 },
    );
    return this.#localDelta(record, killed);
  }

  protected remove(key: string): Delta<V> {
    checkKey(key);
    return this.#localDelta(undefined, this.#core.remove(COLLECTION, key));
  }

  /** A delta that says again what is held under a key. */
  protected repeat(key: string): Delta<V> {
    return toDelta(this.#type, this.records(key), []);
  }

  /** Nothing here expires, and a marker has no siblings but markers, so the last writer decides. */
  #shown(key: string): Contents<V> | undefined {
    const last = this.#core.lastWritten(COLLECTION, key);
    return last?.value === MARKER ? undefined : last;
  }

  #add({ id, dead }: ReplicaDelta<V>, row: Row<V>, value: V | typeof MARKER): void {
    const { 0: counter, 1: key, 2: ts } = row;
    if (dead && contains(dead, counter)) return;
    this.#core.add(
      {
        replica: id,
        counter,
        collection: COLLECTION,
        key,
        value,
        ts,
        expiresAt: Infinity,
        deadline: Infinity,
      },
      TIMELESS,
    );
  }

  #localDelta(record: DotRecord<V> | undefined, killed: DotRecord<V>[]): Delta<V> {
    const delta = deltaOfWrite(this.#type, record, killed);
    this.#announce(delta, true);
    return delta;
  }

  #announce(delta: Delta<V>, local: boolean): string[] {
    const changed = this.#changedKeys ?? [];
    const keys = changed.length > 1 ? [...new Set(changed)] : changed;
    this.#changedKeys = undefined;
    // A local write that changes no read still has a delta that a listener may be forwarding.
    const isNews = keys.length > 0 || (local && delta.replicas.length > 0);
    if (!isNews || this.#listeners.size === 0) return keys;
    for (const subscription of [...this.#listeners]) {
      try {
        if (this.#listeners.has(subscription)) subscription.listener([...keys], { local, delta });
      } catch (error) {
        // Thrown apart, as an event target does: the writer must still get its delta.
        queueMicrotask(() => {
          throw error;
        });
      }
    }
    return keys;
  }
}

function checkKey(key: unknown): void {
  if (typeof key !== 'string') {
    throw new CrdtError(
      'INVALID_KEY',
      `A key must be a string, not ${key === null ? 'null' : typeof key}.`,
    );
  }
}

function randomReplicaId(): string {
  return btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(12))));
}
