import {
  type Bytes,
  type Contents,
  type DeadRange,
  type DotRecord,
  type Expiry,
  holdsValue,
  type Moment,
  type ValueRecord,
} from '@uncorded/crdt/internal';

/** Values stay encoded until they are read. */
export type StoredRecord = DotRecord<Bytes>;
export type VisibleRecord = ValueRecord<Bytes>;
export type VisibleContents = Contents<Bytes> & { readonly value: Bytes };

/** A piece of a state, as one frame carries it. A record comes before the dots that it killed. */
export type Delta = readonly (StoredRecord | DeadRange)[];

/** Why a record came or went. */
export type Cause = 'local' | 'push' | 'repair' | 'expiry' | 'load';

export const NEVER: Expiry = { expiresAt: Infinity, deadline: Infinity };

/** Over 30,000 years. Beyond it a time is no longer exact, and may as well be never. */
export const MAX_LIFETIME_MS = 2 ** 50;

export function expiryAfter(lifetimeMs: number, at: Moment): Expiry {
  if (lifetimeMs > MAX_LIFETIME_MS) return NEVER;
  return { expiresAt: at.now + lifetimeMs, deadline: at.monotonic + lifetimeMs };
}

/**
 * A marker must outlast the records that it replaces, and any add of its key that is still on its
 * way. That may live for `ttlMs`, or if nobody here knows the ttl, as long as these were given.
 */
export function markerExpiry(
  replaced: readonly StoredRecord[],
  ttlMs: number | undefined,
  at: Moment,
): Expiry {
  let lifetimeMs = ttlMs ?? 0;
  for (const { ts, expiresAt, deadline } of replaced.filter(holdsValue)) {
    lifetimeMs = Math.max(lifetimeMs, ttlMs ?? expiresAt - ts, deadline - at.monotonic);
  }
  // No wall clock may hide it.
  return { expiresAt: Infinity, deadline: expiryAfter(lifetimeMs, at).deadline };
}

/** For a kind of collection that combines concurrent records itself, so that none may be trimmed. */
export interface RecordRules {
  /** How much its writes may use of the part of each limit that is kept for session maps, up to 1. */
  readonly reserveShare?: number;
  /** Its records give way when room is short, and `Replica.caches` hears of each. */
  readonly isCache?: boolean;
  /** Peers need its writes only as a fallback, so those of a few milliseconds may share a frame. */
  readonly mayLinger?: boolean;
  /** What an expired record keeps of its value until its deadline, or until room is short. */
  remnantOf?(value: Bytes, keepsValue: boolean): Bytes;
  /**
   * With this a key holds one value. It gives the record that stays, and perhaps a longer life for
   * it. Every member must choose alike, and a record must beat each one that it replaced.
   */
  resolve?(a: VisibleRecord, b: VisibleRecord): { winner: VisibleRecord; renewal?: Expiry };
}
