// Voters apply these in the log, so what they do at a released level never changes.

export interface Rule {
  readonly limit: number;
  readonly window: number;
}

/** A key's numbers. The first is the time at which it counts for nothing any more. */
export type KeyState = readonly number[];

export interface Usage {
  /** `undefined` if the key has nothing to remember. After a refusal it is of no use. */
  readonly state: KeyState | undefined;
  readonly used: number;
  /** 0 if the cost was allowed. */
  readonly retryAfter: number;
  /** Until `used` next falls. */
  readonly resetAfter: number;
}

/** A cost below 0 is a refund, and one of 0 only looks. Times are whole milliseconds. */
type Algorithm = (state: KeyState | undefined, cost: number, now: number, rule: Rule) => Usage;

const UNUSED: Usage = { state: undefined, used: 0, retryAfter: 0, resetAfter: 0 };

/** A sliding window keeps about this many times for a key, however high its limit. */
const SLOTS = 32;

/**
 * After its end, the state has a cost and its expiry for each request, the oldest first. With a
 * limit above `SLOTS`, the requests of one slot expire with the last of them, so none expires early.
 */
const slidingWindow: Algorithm = (state = [], cost, now, { limit, window }) => {
  let first = 1;
  while (first < state.length && state[first + 1]! <= now) first += 2;
  let used = 0;
  for (let at = first; at < state.length; at += 2) used += state[at]!;

  if (cost > 0 && used + cost > limit) {
    let last = first;
    let excess = used + cost - limit - (state[first] ?? 0);
    for (; excess > 0 && last + 2 < state.length; last += 2) excess -= state[last + 2]!;
    const until = (at: number) => (state[at + 1] ?? now + window) - now;
    return { state, used, retryAfter: until(last), resetAfter: until(first) };
  }

  const next = [0, ...state.slice(first)];
  if (cost > 0) {
    const latest = next.at(-1)!;
    const expiry = Math.max(now + window, latest);
    const slotMs = limit > SLOTS ? Math.ceil(window / SLOTS) : 1;
    const isSameSlot = used > 0 && Math.floor(latest / slotMs) === Math.floor(expiry / slotMs);
    next.push(isSameSlot ? next.splice(-2)[0]! + cost : cost, expiry);
  }
  for (let refund = -cost; refund > 0 && next.length > 1; ) {
    const [held, expiry] = next.splice(-2) as [number, number];
    if (held > refund) next.push(held - refund, expiry);
    refund -= held;
  }
  if (next.length === 1) return UNUSED;
  next[0] = next.at(-1)!;
  return {
    state: next,
    used: used + Math.max(cost, -used),
    retryAfter: 0,
    resetAfter: next[2]! - now,
  };
};

/** A count that lasts for a window from its first change. It refuses nothing, and may fall below 0. */
const counter: Algorithm = (state, cost, now, { window }) => {
  const [endsAt = now + window, before = 0] = state ?? [];
  const used = before + cost;
  return { state: [endsAt, used], used, retryAfter: 0, resetAfter: endsAt - now };
};

const fixedWindow: Algorithm = (state, cost, now, rule) => {
  if (!state && cost <= 0) return UNUSED;
  const [endsAt = now + rule.window, used = 0] = state ?? [];
  if (cost <= 0 || used + cost <= rule.limit)
    return counter(state, Math.max(cost, -used), now, rule);
  return { state, used, retryAfter: endsAt - now, resetAfter: endsAt - now };
};

/**
 * The bucket holds `limit` tokens, and fills in one window. What it lacks is counted in parts, of
 * which a token has `window` and each millisecond brings `limit`, so no rounding adds up.
 */
const tokenBucket: Algorithm = (state, cost, now, { limit, window }) => {
  const [, lacked = 0, countedAt = now, partsPerToken = window] = state ?? [];
  const at = Math.max(now, countedAt);
  const before = Math.max(0, lacked * (window / partsPerToken) - (at - countedAt) * limit);
  const excess = cost > 0 ? before + (cost - limit) * window : 0;
  const lacks = excess > 0 ? before : Math.max(0, before + cost * window);
  const used = Math.ceil(lacks / window);
  const untilGained = (parts: number) => (parts > 0 ? at - now + Math.ceil(parts / limit) : 0);
  return {
    state: lacks > 0 ? [now + untilGained(lacks), lacks, at, window] : undefined,
    used,
    retryAfter: untilGained(excess),
    resetAfter: untilGained(lacks > 0 ? lacks - (used - 1) * window : 0),
  };
};

/** Their first letters differ, and keep their keys apart. `counter` is for adapters. */
export const algorithms = {
  'sliding-window': slidingWindow,
  'fixed-window': fixedWindow,
  'token-bucket': tokenBucket,
  counter,
};
