/**
 * The invalidations that a member had seen when a computation began: first a horizon, and then
 * each recent writer with its latest stamp. For any other writer, the horizon stands in.
 */
export type Seen = readonly number[];

/** By writer. */
export type Stamps = Map<number, number>;

/** Stamps count microseconds, so that a burst of deletes does not outrun the clock. */
export const STAMPS_PER_MS = 1000;
/** So many writers are always told apart, with no trust in any clock. */
const MIN_WRITERS = 8;
const MAX_WRITERS = 128;
/** A further writer is told apart for this long, which is far more than clocks differ. */
const RECENT_STAMPS = 10 * 60_000 * STAMPS_PER_MS;

export function hasSeen(seen: Seen, writer: number, stamp: number): boolean {
  for (let at = 1; at < seen.length; at += 2)
    if (seen[at] === writer) return seen[at + 1]! >= stamp;
  return seen[0]! >= stamp;
}

export function hasSeenAll(seen: Seen, stamps: Stamps | undefined): boolean {
  if (stamps) for (const [writer, stamp] of stamps) if (!hasSeen(seen, writer, stamp)) return false;
  return true;
}

/** Returns whether that was news. */
export function raise(stamps: Stamps, writer: number, stamp: number): boolean {
  if ((stamps.get(writer) ?? 0) >= stamp) return false;
  stamps.set(writer, stamp);
  return true;
}

/** The writers that need no longer be told apart. Each process is a writer, so they would pile up. */
export function quietWriters(stamps: Stamps, nowMs: number): [writer: number, stamp: number][] {
  if (stamps.size <= MIN_WRITERS) return [];
  const latestFirst = [...stamps].sort(([, a], [, b]) => b - a);
  const quietBelow = Math.min(nowMs * STAMPS_PER_MS, latestFirst[0]![1]) - RECENT_STAMPS;
  return latestFirst.filter(
    ([, stamp], rank) => rank >= MAX_WRITERS || (rank >= MIN_WRITERS && stamp < quietBelow),
  );
}
