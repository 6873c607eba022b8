import type { Db } from '@uncorded/member';
import type { Count } from '@uncorded/store';

/** The requests of each client in its present window, in either tier. */
export interface Hits {
  add(key: string, by: number): Count | Promise<Count>;
  get(key: string): Count | Promise<Count | undefined>;
  reset(key: string): unknown;
}

/** Windows follow the clock. */
export function localHits(db: Db, name: string, window: number): Hits {
  const counters = db.createCounters(name, { window });
  return {
    add: (key, by) => counters.increment(key, by),
    get: (key) => counters.get(key),
    reset: (key) => counters.reset(key),
  };
}

/** A window starts with its client's first request. */
export function exactHits(db: Db, name: string, ttl: number): Hits {
  const counts = db.createAtomicMap<number>(name, { ttl });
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
  };
}
