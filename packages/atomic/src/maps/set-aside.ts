import { isExpired } from './sorted-rows.js';
import type { Tables } from './tables.js';
import { decoded } from './values.js';

/** An atomic map as it stood when its group lost to another. */
export interface SetAsideMap {
  readonly name: string;
  /** With the keys that had expired, and were not yet erased. */
  readonly size: number;
  entries(): Iterable<{ key: string; value: unknown; expiresAt: number }>;
}

export function setAsideMaps(tables: Tables): SetAsideMap[] {
  return tables.list().maps.map(({ name, size }) => ({
    name,
    size,
    *entries() {
      for (const row of tables.rowsFrom(name, '')) {
        if (isExpired(row, tables.time)) continue;
        yield { key: row.key, value: decoded(row.value), expiresAt: row.expiresAt || Infinity };
      }
    },
  }));
}
