import type { Cache, ValueMap } from '@uncorded/store';

/** Where a namespace's entries are kept. */
export interface Table {
  get(key: string): unknown;
  has(key: string): boolean;
  set(key: string, value: unknown, options: { ttl: number | undefined }): void;
  delete(key: string): boolean;
  clear(): void;
  entries(): Iterable<[string, unknown]> | AsyncIterable<[string, unknown]>;
}

/**
 * A cache, behind what a store with no `maxBytes` has put into the map. Each write here takes its
 * key out of the map, so a value that is there is the newer one.
 */
export function boundedTable(cache: Cache, map: ValueMap): Table {
  const leaveMap = (key: string) => map.has(key) && map.delete(key);
  return {
    get: (key) => (map.has(key) ? map.get(key) : cache.get(key)),
    has: (key) => map.has(key) || cache.has(key),
    set(key, value, options) {
      cache.set(key, value, options);
      leaveMap(key);
    },
    delete(key) {
      const wasCached = cache.has(key);
      cache.delete(key);
      return map.delete(key) || wasCached;
    },
    clear() {
      cache.clear();
      map.clear();
    },
    async *entries() {
      yield* map;
      let after: string | undefined;
      do {
        const page = await cache.page({ after });
        yield* page.items.filter(([key]) => !map.has(key));
        after = page.next;
      } while (after !== undefined);
    },
  };
}
