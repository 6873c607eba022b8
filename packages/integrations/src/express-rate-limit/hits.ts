import type { Db, Member } from '@uncorded/member';
import type { Count, Counters } from '@uncorded/store';

/** The requests of each client in its present window. */
export interface Hits {
  add(key: string, by: number): Count | Promise<Count>;
  get(key: string): Count | Promise<Count | undefined>;
  reset(key: string): unknown;
}

/** Windows follow the clock. */
export function localHits(db: Db, name: string, window: number): Hits {
  return hitsIn(db.createCounters(name, { window }));
}

/** A window starts with its client's first request. */
export function exactHits(db: Db, name: string, window: number): Hits {
  const limited = limiterHits(db as Member, name, window);
  const earlier = earlierHits(db as Member, name, window);
  const hitsOf = async (key: string) => ((await earlier.isInUseFor(key)) ? earlier : limited);
  return {
    add: async (key, by) => (await hitsOf(key)).add(key, by),
    get: async (key) => (await hitsOf(key)).get(key),
    reset: async (key) => (await hitsOf(key)).reset(key),
  };
}

/** The store is not told the limit, and must count refused requests too. */
function limiterHits({ limiters }: Member, name: string, window: number): Hits {
  const count = async (key: string, action: 'consume' | 'get' | 'reset', cost = 0) => {
    const request = { action, algorithm: 'fixed-window', limit: Infinity, window, cost } as const;
    const [used, , resetAfter] = await limiters.request(name, key, request);
    return { count: used, resetAt: Date.now() + resetAfter };
  };
  return {
    add: (key, by) => count(key, 'consume', by),
    get: (key) => count(key, 'get'),
    reset: (key) => count(key, 'reset'),
  };
}

/**
 * Where 0.1 counts. All count there while one of its members may be in the cluster, and a client
 * that has a count there keeps it until its window ends.
 */
function earlierHits(
  member: Member,
  name: string,
  window: number,
): Hits & { isInUseFor(key: string): boolean | Promise<boolean> } {
  const { atomic: tier, store, limiters } = member;
  if (!tier) {
    const counters = store.view('counters', name, { window });
    return {
      ...hitsIn(counters),
      isInUseFor: (key) => limiters.isAmongEarlierReleases || counters.get(key).count > 0,
    };
  }
  const counts = tier.createMap<number>(name, { ttl: window });
  // A call of a limiter would raise the level, and so end the time in which a deploy can be rolled back.
  const isBelowLimiters = () => tier.groupLevel < 2;
  return {
    async add(key, by) {
      const { count, expiresAt } = await counts.increment(key, by);
      return { count, resetAt: expiresAt };
    },
    async get(key) {
      const entry = await counts.get(key);
      return entry && { count: entry.value, resetAt: entry.expiresAt };
    },
    reset: (key) => counts.delete(key),
    isInUseFor(key) {
      if (tier.origin !== undefined && isBelowLimiters()) return true;
      // The read also waits for a member that is starting to learn the level.
      return (
        tier.mayHold(name, key) &&
        counts.get(key).then((entry) => entry !== undefined || isBelowLimiters())
      );
    },
  };
}

function hitsIn(counters: Counters): Hits {
  return {
    add: (key, by) => counters.increment(key, by),
    get: (key) => counters.get(key),
    reset: (key) => counters.reset(key),
  };
}
