import { hasExpired, isSameDot } from '@uncorded/crdt';
import type { Cause, StoredRecord, VisibleRecord } from '../replica/replica.js';
import type { CollectionContext } from './collection.js';

/** Peers erase at slightly different times, and a repair may bring word of the first. */
const EXPIRY_SPREAD_MS = 1000;

/** Passes what happened to one record on to the waits, listings and watches of its key. */
export function announce(
  { replica, waiters, listings, watchers }: CollectionContext,
  record: StoredRecord,
  before: VisibleRecord | undefined,
  after: VisibleRecord | undefined,
  cause: Cause,
): void {
  const { collection, key } = record;
  waiters.keyChanged(collection, key);
  if (isSameDot(before, after)) return;
  if (!before || !after) listings.keyChanged(collection, key, after !== undefined);
  if (watchers.count === 0) return;

  const at = replica.moment();
  if (after) {
    const isUncovered = !isSameDot(record, after);
    // Its own expiry is about to be swept, and reported then.
    if (isUncovered && hasExpired(after, at)) return;
    watchers.notify(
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
  watchers.notify(
    { collection, type, key, encoded: undefined, local: cause === 'local' && !isExpiry },
    false,
  );
}
