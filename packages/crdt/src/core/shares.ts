import { isReplicaId } from './record.js';

/**
 * One replica's part in a count: all that it has added and subtracted, and how much of each a reset
 * has forgotten. All four only grow, so of two copies the larger numbers are the later.
 */
export type Share = readonly [
  replica: string,
  added: number,
  subtracted: number,
  addedAtReset: number,
  subtractedAtReset: number,
];

/** A count, as a share for each replica, in order of replica. */
export type Shares = readonly Share[];

export function countOf(shares: Shares): number {
  let count = 0;
  for (const share of shares) count += share[1] - share[3] - (share[2] - share[4]);
  return count;
}

/** Commutative, associative and idempotent, so no increment is counted twice. */
export function joinShares(a: Shares, b: Shares): Shares {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  const joined: Share[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    const x = a[i];
    const y = b[j];
    if (!y || (x && x[0] < y[0])) joined.push(a[i++]!);
    else if (!x || y[0] < x[0]) joined.push(b[j++]!);
    else joined.push(later(a[i++]!, b[j++]!));
  }
  return joined;
}

/** `undefined` if `by`, the count or the replica's own totals would not be safe integers. */
export function withIncrement(shares: Shares, replica: string, by: number): Shares | undefined {
  if (!Number.isSafeInteger(by)) return undefined;
  const own = shares.find((share) => share[0] === replica);
  const added = (own?.[1] ?? 0) + Math.max(by, 0);
  const subtracted = (own?.[2] ?? 0) + Math.max(-by, 0);
  const isSafe = Number.isSafeInteger(Math.max(added, subtracted, Math.abs(countOf(shares) + by)));
  return isSafe ? joinShares(shares, [[replica, added, subtracted, 0, 0]]) : undefined;
}

/** Forgets exactly the increments that are in `shares`. */
export function withReset(shares: Shares): Shares {
  return shares.map(([replica, added, subtracted]) => [
    replica,
    added,
    subtracted,
    added,
    subtracted,
  ]);
}

export function isShares(value: unknown): value is Shares {
  if (!Array.isArray(value)) return false;
  let previous = '';
  for (const share of value) {
    if (!Array.isArray(share) || share.length !== 5) return false;
    if (!isReplicaId(share[0]) || share[0] <= previous) return false;
    for (let index = 1; index < 5; index++) {
      if (!Number.isSafeInteger(share[index]) || share[index] < 0) return false;
    }
    if (share[3] > share[1] || share[4] > share[2]) return false;
    previous = share[0];
  }
  return true;
}

function later(x: Share, y: Share): Share {
  const { max } = Math;
  return [x[0], max(x[1], y[1]), max(x[2], y[2]), max(x[3], y[3]), max(x[4], y[4])];
}
