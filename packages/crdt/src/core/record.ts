import type { Key } from './bytes.js';

/** The value of a record that says "this key is removed for good". It kills every add of its key. */
export const MARKER: unique symbol = Symbol('marker');

/** Counters and timestamps stay below this, so sums of them are exact. */
export const MAX_INTEGER = 2 ** 52;

export interface Expiry {
  /** The wall time at which it is hidden, or `Infinity`. */
  readonly expiresAt: number;
  /** The holder's monotonic time at which it is erased, or `Infinity`. */
  readonly deadline: number;
}

/** What a read needs of a record. */
export interface Contents<V> extends Expiry {
  readonly value: V | typeof MARKER;
  /** Orders siblings. Wall time, and no earlier than that of the records it replaced. */
  readonly ts: number;
}

/** One write. Its dot, `replica` and `counter`, names it for ever. */
export interface DotRecord<V> extends Contents<V> {
  readonly replica: string;
  readonly counter: number;
  readonly collection: string;
  readonly key: string;
}

/** A record that is not a marker. */
export interface ValueRecord<V> extends DotRecord<V> {
  readonly value: V;
}

/** One reading of the wall clock and the monotonic clock. */
export interface Moment {
  readonly now: number;
  readonly monotonic: number;
}

export function holdsValue<V>(record: DotRecord<V>): record is ValueRecord<V> {
  return record.value !== MARKER;
}

export function expires(record: Expiry): boolean {
  return record.deadline !== Infinity || record.expiresAt !== Infinity;
}

export function hasExpired(record: Expiry, at: Moment): boolean {
  return record.expiresAt <= at.now || record.deadline <= at.monotonic;
}

/** What is left of an expired record that is held on. No clock shows it again. */
export const isRemnant = (record: Expiry): boolean => record.expiresAt === 0;

/** Sorts siblings the same way on every replica. */
export function lastWriterFirst(a: DotRecord<unknown>, b: DotRecord<unknown>): number {
  if (a.ts !== b.ts) return b.ts - a.ts;
  if (a.replica !== b.replica) return a.replica < b.replica ? 1 : -1;
  return b.counter - a.counter;
}

/** Without this bound, members that take turns at one key would outrun the clock, and later writes. */
const MAX_LEAD_MS = 10;

/** The timestamp for a write that replaces a key's last writer. */
export function timestampOver(
  replaced: DotRecord<unknown> | undefined,
  replica: string,
  now: number,
): number {
  let ts = Math.max(Math.floor(now), 0);
  if (replaced && replaced.ts >= ts) {
    // A replica's own records are ordered by their counters.
    const isRaised = replaced.replica !== replica && replaced.ts < ts + MAX_LEAD_MS;
    ts = replaced.ts + (isRaised ? 1 : 0);
  }
  return Math.min(ts, MAX_INTEGER - 1);
}

export function isSameDot(a?: DotRecord<unknown>, b?: DotRecord<unknown>): boolean {
  return a?.counter === b?.counter && a?.replica === b?.replica;
}

export const MAX_REPLICA_ID_LENGTH = 128;

export function isReplicaId(value: unknown): value is string {
  return typeof value === 'string' && value.length > 0 && value.length <= MAX_REPLICA_ID_LENGTH;
}

/** Whether `value` can be a counter or a timestamp. */
export function isCount(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) < MAX_INTEGER;
}

/** A record to be made. The core gives it a counter and a timestamp. */
export type Draft<V> = Omit<DotRecord<V>, 'counter' | 'ts' | 'key'> & { readonly key: Key };
