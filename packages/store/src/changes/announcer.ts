import { hasExpired, isSameDot } from '@uncorded/crdt/internal';
import type { Clock } from '@uncorded/transport';
import type { StoreLimits } from '../limits.js';
import type { Cause, StoredRecord, VisibleRecord } from '../replica/records.js';
import type { ReplicaReads } from '../replica/replica-reads.js';
import type { Indexes } from './indexes.js';
import { Listings } from './listings.js';
import { Waiters } from './waiters.js';
import { Watchers } from './watchers.js';

/** Peers erase at slightly different times, and a repair may bring word of the first. */
const EXPIRY_SPREAD_MS = 1000;

/** Passes what happened to a record on to the waits, indexes, listings and watches of its key. */
export class Announcer {
  readonly waiters: Waiters;
  readonly listings: Listings;
  readonly watchers: Watchers;
  /** By collection, for those that have any. */
  readonly indexes = new Map<string, Indexes>();
  /** These run in the midst of a change, so they must only take note. */
  readonly recordListeners = new Set<(record: StoredRecord, cause: Cause) => void>();
  /** A collection got its first record, or lost its last. */
  occupancyChanged = (_collection: string, _holdsRecords: boolean): void => {};

  constructor(clock: Clock, limits: StoreLimits, onError: (error: unknown) => void) {
    this.waiters = new Waiters(clock, limits);
    this.listings = new Listings(clock);
    this.watchers = new Watchers(limits, onError);
  }

  /** `before` and `after` are what the record's key showed. */
  announce(
    record: StoredRecord,
    before: VisibleRecord | undefined,
    after: VisibleRecord | undefined,
    cause: Cause,
    replica: ReplicaReads,
  ): void {
    // The key becomes a string only for those who need it.
    const { collection } = record;
    if (this.recordListeners.size > 0) for (const tell of this.recordListeners) tell(record, cause);
    if (this.indexes.size > 0) this.indexes.get(collection)?.keyChanged(record.key);
    this.waiters.keyChanged(record);
    if (isSameDot(before, after)) return;
    if (!before || !after) this.listings.keyChanged(record, after !== undefined);
    if (this.watchers.count === 0) return;

    const { key } = record;
    const at = replica.moment();
    if (after) {
      const isUncovered = !isSameDot(record, after);
      // Its own expiry is about to be swept, and reported then.
      if (isUncovered && hasExpired(after, at)) return;
      this.watchers.notify(
        { collection, type: 'set', key, encoded: after.value, local: cause === 'local' },
        isUncovered,
      );
      return;
    }
    const isExpiry =
      cause === 'expiry' ||
      hasExpired(before!, at) ||
      (cause === 'repair' && before!.deadline - at.monotonic < EXPIRY_SPREAD_MS);
    const type = isExpiry ? 'expire' : 'delete';
    this.watchers.notify(
      { collection, type, key, encoded: undefined, local: cause === 'local' && !isExpiry },
      false,
    );
  }

  close(): void {
    for (const part of [this.waiters, this.watchers, this.listings]) part.close();
  }
}
