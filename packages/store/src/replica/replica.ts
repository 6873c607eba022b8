import {
  type Contents,
  type DeadRange,
  DotCore,
  type DotRecord,
  type Expiry,
  expires,
  hasExpired,
  holdsValue,
  lastWriterFirst,
  MARKER,
  type Moment,
  type ValueRecord,
} from '@uncorded/crdt';
import { latin1 } from '../encoding/text.js';
import type { Clock, Random } from '../environment.js';
import { closedError } from '../error.js';
import type { StoreLimits } from '../limits.js';
import { Capacity } from './capacity.js';
import { placeOf } from './collection-id.js';
import { importsIdOf, newReplicaId } from './ids.js';
import { Sweeper } from './sweeper.js';

/** Values stay encoded until they are read. */
export type StoredRecord = DotRecord<string>;
export type VisibleRecord = ValueRecord<string>;

export type VisibleContents = Contents<string> & { readonly value: string };

/** A piece of a state, as one frame carries it. A record comes before the dots that it killed. */
export type Delta = readonly (StoredRecord | DeadRange)[];

export type Cause = 'local' | 'push' | 'repair' | 'expiry' | 'load';

/** Each process that writes a key before it has caught up adds a sibling. Only the latest stay. */
const MAX_SIBLINGS = 16;

export interface ReplicaEvents {
  /** A local write or removal, whole. */
  wrote(record: StoredRecord | undefined, killed: readonly StoredRecord[], at: Moment): void;
  /** A merge brought news of a replica's dots, whether or not a record came or went. */
  learned(replica: string): void;
  /** A record came or went, other than by coming from the storage. */
  heldChanged(record: StoredRecord): void;
  /** A collection got its first record, or lost its last. */
  occupied(collection: string, holdsRecords: boolean): void;
  /** Any record that came, went or was hidden, with what its key showed before and after. */
  changed(
    record: StoredRecord,
    before: VisibleRecord | undefined,
    after: VisibleRecord | undefined,
    cause: Cause,
  ): void;
}

/** This process's copy of the data: the core, with clocks. Every change goes through here. */
export class Replica {
  readonly core: DotCore<string>;
  readonly capacity: Capacity;
  readonly counters = { writes: 0, removals: 0, recordsMerged: 0 };
  /**
   * Counts the changes that a peer could apply and still show an older value: each removal, and a
   * write that may rank below a record which this member knows is dead.
   */
  removalsAsked = 0;
  /** Set while the storage loads: what must be done again, for the records that come from it. */
  redoOnceLoaded: (() => void)[] | undefined;
  #id: string;
  readonly #importsId: string;
  #importCount = 0;
  #cause: Cause = 'expiry';
  #isClosed = false;
  #collectionCount = 0;
  /** The highest timestamp among the dead that a peer may still hold, and that nothing outranks. */
  #highestDeadTs = -1;
  /** By place: the keys that a repair has left with too many siblings. */
  readonly #crowded = new Map<string, StoredRecord>();
  readonly #clock: Clock;
  readonly #random: Random;
  readonly #events: ReplicaEvents;
  readonly #sweeper: Sweeper;

  constructor(clock: Clock, random: Random, limits: StoreLimits, events: ReplicaEvents) {
    this.#clock = clock;
    this.#random = random;
    this.#events = events;
    this.#id = newReplicaId(random);
    this.#importsId = importsIdOf(this.#id);
    this.capacity = new Capacity(limits, () => this.sweep());
    this.core = new DotCore((record, before, after, heldChange, hiddenChange) => {
      this.capacity.count(record, heldChange - hiddenChange);
      if (heldChange < 0 && this.#cause !== 'local') this.#noteDeath(record, after);
      if (heldChange > 0 && before && this.#cause === 'repair') this.#noteSibling(record);
      if (this.core.collectionCount !== this.#collectionCount) {
        this.#collectionCount = this.core.collectionCount;
        events.occupied(record.collection, heldChange > 0);
      }
      if (heldChange < 0 || (heldChange > 0 && this.#cause !== 'load')) events.heldChanged(record);
      events.changed(record, before, after, this.#cause);
    }, latin1);
    this.#sweeper = new Sweeper(this.core, clock);
  }

  get id(): string {
    return this.#id;
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  get isBehindOnExpiry(): boolean {
    return this.#sweeper.isBehind;
  }

  renew(): void {
    this.#id = newReplicaId(this.#random);
  }

  moment(): Moment {
    return { now: Math.floor(this.#clock.now()), monotonic: this.#clock.monotonic() };
  }

  /** What a key shows this instant, whether or not a sweep has caught up. */
  visible(collection: string, key: string): VisibleRecord | undefined {
    for (const record of this.core.records(collection, key)) {
      if (this.#isVisible(record)) return record;
    }
    return undefined;
  }

  /** The same with no dot, which is quicker to find. */
  read(collection: string, key: string): VisibleContents | undefined {
    const last = this.core.lastWritten(collection, key);
    return !last || this.#isVisible(last) ? last : this.visible(collection, key);
  }

  /** All that a key shows, the last writer first. */
  siblings(collection: string, key: string): VisibleRecord[] {
    return this.core.records(collection, key).filter((record) => this.#isVisible(record));
  }

  /** Brings the core's sizes up to this instant, unless a mass of records is due. */
  sweep(): void {
    this.#sweeper.sweep();
  }

  write(
    collection: string,
    key: string,
    value: string | typeof MARKER,
    { expiresAt, deadline }: Expiry,
    at: Moment,
    /** Earlier than `at` for a restored entry, which keeps the time of its add. */
    madeAt = at,
  ): StoredRecord {
    // A marker's caller has checked, and one for a removal during the load may come after the close.
    if (value !== MARKER) {
      this.checkOpen();
      this.capacity.checkWrite(this.core, collection, key, value, at);
    }
    this.#cause = 'local';
    const { record, killed } = this.core.write(
      { replica: this.#id, collection, key, value, expiresAt, deadline },
      madeAt,
    );
    this.#cause = 'expiry';
    this.redoOnceLoaded?.push(() => this.dropStored(collection, key));
    if (record.ts <= this.#highestDeadTs) {
      this.removalsAsked++;
      this.#highestDeadTs = -1;
    }
    if (holdsValue(record)) this.counters.writes++;
    else this.counters.removals++;
    if (deadline !== Infinity) this.#sweeper.recordsAdded(at);
    this.#events.wrote(record, killed, at);
    return record;
  }

  /** Makes a record for what was written outside the cluster, and passes it on as a write. */
  import(draft: Omit<StoredRecord, 'replica' | 'counter'>, at: Moment): void {
    const record = { replica: this.#importsId, counter: this.#importCount++, ...draft };
    const barred = holdsValue(record) ? [] : this.core.records(record.collection, record.key);
    this.merge([record], 'push', at);
    this.#events.wrote(record, barred.filter(holdsValue), at);
  }

  remove(collection: string, key: string): void {
    this.checkOpen();
    this.removalsAsked++;
    this.#cause = 'local';
    const killed = this.core.remove(collection, key);
    this.#cause = 'expiry';
    this.redoOnceLoaded?.push(() => this.dropStored(collection, key));
    if (killed.length === 0) return;
    this.counters.removals++;
    this.#events.wrote(undefined, killed, this.moment());
  }

  /** The records under a key that an earlier run stored. Valid until the first peer connects. */
  storedRecords(collection: string, key: string): StoredRecord[] {
    return this.core
      .records(collection, key)
      .filter(({ replica }) => replica !== this.#id && replica !== this.#importsId);
  }

  /** Kills what a write made during the load would have replaced, had it been here. */
  dropStored(collection: string, key: string): void {
    this.#cause = 'local';
    for (const { replica, counter } of this.storedRecords(collection, key).filter(holdsValue)) {
      this.core.kill(replica, counter, counter + 1);
    }
    this.#cause = 'expiry';
  }

  merge(delta: Delta, cause: 'push' | 'repair', at: Moment): void {
    this.#cause = cause;
    let lastLearned: string | undefined;
    for (const piece of delta) {
      const isRecord = 'key' in piece;
      const isNews = isRecord ? this.core.add(piece, at) : this.#mergeDead(piece);
      if (!isNews) continue;
      if (isRecord) this.counters.recordsMerged++;
      if (piece.replica !== lastLearned) this.#events.learned(piece.replica);
      lastLearned = piece.replica;
    }
    this.#cause = 'expiry';
    this.#sweeper.recordsAdded(at);
  }

  /** For the end of a repair. Until its dead dots have come, the latest siblings may be dead ones. */
  trimSiblings(at: Moment): void {
    this.#cause = 'repair';
    for (const { collection, key } of this.#crowded.values()) {
      const oldest = this.siblings(collection, key).slice(MAX_SIBLINGS);
      for (const { replica, counter } of oldest) this.core.kill(replica, counter, counter + 1);
      this.#events.wrote(undefined, oldest, at);
    }
    this.#crowded.clear();
    this.#cause = 'expiry';
  }

  /** Kills a record that its owner has said is gone. */
  forget({ replica, counter }: StoredRecord): void {
    this.removalsAsked++;
    this.merge([{ replica, from: counter, to: counter + 1 }], 'push', this.moment());
  }

  /** Adds records from storage, and returns those that a marker bars. */
  restore(records: readonly StoredRecord[]): StoredRecord[] {
    const at = this.moment();
    this.#cause = 'load';
    const barred = records.filter((record) => {
      const countBefore = this.core.recordCount;
      this.core.add(record, at);
      return holdsValue(record) && this.core.recordCount === countBefore;
    });
    this.#cause = 'expiry';
    this.#sweeper.recordsAdded(at);
    return barred;
  }

  checkOpen(): void {
    if (this.#isClosed) throw closedError();
  }

  close(): void {
    this.#isClosed = true;
    this.#sweeper.stop();
  }

  #mergeDead({ replica, from, to }: DeadRange): boolean {
    const countBefore = this.core.recordCount;
    const isNews = this.core.kill(replica, from, to);
    // A record that was never here may have had any timestamp.
    if (isNews && countBefore - this.core.recordCount < to - from) this.#highestDeadTs = Infinity;
    return isNews;
  }

  #noteDeath(record: StoredRecord, successor: VisibleRecord | undefined): void {
    if (successor && lastWriterFirst(successor, record) < 0) return;
    this.#highestDeadTs = Math.max(this.#highestDeadTs, record.ts);
  }

  #noteSibling(record: StoredRecord): void {
    const { collection, key } = record;
    if (this.core.countUnder(collection, key) <= MAX_SIBLINGS) return;
    this.#crowded.set(placeOf(collection, key), record);
  }

  #isVisible<T extends Contents<string>>(record: T): record is T & VisibleContents {
    return record.value !== MARKER && !(expires(record) && hasExpired(record, this.moment()));
  }
}
