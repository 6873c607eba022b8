import type { DotCore } from '@uncorded/crdt';
import {
  type Bytes,
  type Contents,
  expires,
  hasExpired,
  type Key,
  MARKER,
  type Moment,
} from '@uncorded/crdt/internal';
import type { Clock } from '@uncorded/transport';
import type { Clearings } from './clearings.js';
import type { StoredRecord, VisibleContents, VisibleRecord } from './records.js';

/** What the core knows of dots and of whole collections. None of it changes anything, or reads a key. */
export type Dots = Pick<
  DotCore<Bytes>,
  | 'collections'
  | 'hasCollection'
  | 'recordCount'
  | 'nextSweep'
  | 'holdsRecordsOf'
  | 'recordsWithin'
  | 'freeze'
  | 'known'
  | 'knows'
  | 'hash'
  | 'prefetchKeys'
  | 'summary'
  | 'snapshot'
>;

/** The half of `Replica` that reads. */
export abstract class ReplicaReads {
  protected abstract readonly core: DotCore<Bytes>;
  protected abstract readonly clearings: Clearings;
  protected readonly clock: Clock;

  constructor(clock: Clock) {
    this.clock = clock;
  }

  get dots(): Dots {
    return this.core;
  }

  now(): number {
    return Math.floor(this.clock.now());
  }

  moment(): Moment {
    return { now: this.now(), monotonic: this.clock.monotonic() };
  }

  /** What a key shows this instant, whether or not a sweep has caught up. */
  visible(collection: string, key: string): VisibleRecord | undefined {
    for (const record of this.held(collection, key)) {
      if (this.#isVisible(record)) return record;
    }
    return undefined;
  }

  /** The same with no dot, which is quicker to find. */
  read(collection: string, key: string, at?: Moment): VisibleContents | undefined {
    const last = this.lastWritten(collection, key);
    return !last || this.#isVisible(last, at) ? last : this.visible(collection, key);
  }

  /** All that a key shows, the last writer first. */
  siblings(collection: string, key: string): VisibleRecord[] {
    return this.held(collection, key).filter((record) => this.#isVisible(record));
  }

  /** Likewise, with hidden records and markers. */
  held(collection: string, key: Key): StoredRecord[] {
    this.clearings.eraseIfDue(collection, key);
    return this.core.records(collection, key);
  }

  isMarked(collection: string, key: string): boolean {
    return this.lastWritten(collection, key)?.value === MARKER;
  }

  /** Every key with a record, hidden or not. It follows the changes that are made meanwhile. */
  heldKeys(collection: string): Iterable<string> {
    return this.core.keys(collection);
  }

  /** Whether a key shows a value, and how many do, as of the last sweep. */
  isShown(collection: string, key: string): boolean {
    return this.core.shown(collection, key) !== undefined;
  }

  shownCount(collection: string): number {
    return this.core.size(collection) - this.clearings.shownCount(collection);
  }

  /** Even if it has expired. */
  lastWritten(collection: string, key: string): Contents<Bytes> | undefined {
    this.clearings.eraseIfDue(collection, key);
    return this.core.lastWritten(collection, key);
  }

  #isVisible<T extends Contents<Bytes>>(record: T, at?: Moment): record is T & VisibleContents {
    return record.value !== MARKER && !(expires(record) && hasExpired(record, at ?? this.moment()));
  }
}
