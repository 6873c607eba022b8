import { MAX_MERGED_UPDATES } from '@uncorded/api/internal';
import {
  count,
  DONE,
  FULL,
  keptText,
  type OperationOf,
  operationsOn,
  REFUSED,
  type Result,
  time,
} from '@uncorded/group/internal';
import { heap } from '@uncorded/store/internal';
import * as z from 'zod';
import type { CallContext } from '../call-context.js';
import { bytesOfMany, isTooMuch, MAX_MANY_KEYS } from './many.js';
import { isExpired, type Row } from './sorted-rows.js';
import type { Tables } from './tables.js';
import { decoded, encoded } from './values.js';

/** A page ends early once its values reach this. */
const MAX_PAGE_BYTES = 1024 * 1024;
/** Beside its text, what an entry of a page counts as. */
export const ENTRY_OVERHEAD_BYTES = 96;
/** MessagePack's longest number. */
const MAX_NUMBER_BYTES = 9;

/** Values are encoded, with a character for each byte. */
export interface MapFields {
  value?: string;
  expiresAt?: number;
  entries?: { key: string; value: string; version: number; expiresAt?: number }[];
  next?: string;
  /** With a key that is missing: any row with a higher version was written since. The first release gives none. */
  asOf?: number;
  /** With `STORE_FULL`, the largest alone. */
  maps?: { name: string; size: number }[];
}

export type MapResult = Result & MapFields;
export type MapOperation = OperationOf<typeof operations>;
export type MapContext = CallContext<MapOperation, MapFields>;

const operation = operationsOn<Tables, MapFields>();

const place = { map: keptText, key: keptText };
/** Both are left out for a key that never expires. `expiresAt` is only reported, and decides nothing. */
const lifetime = { ttl: time.optional(), expiresAt: time.optional() };

const bytesOfPlace = ({ map, key }: { map: string; key: string }) =>
  map.length + heap.textBytes(key);

export const operations = {
  get: operation({
    input: z.object(place),
    bytes: bytesOfPlace,
    read(tables, { map, key }) {
      const row = tables.row(map, key);
      return row ? resultOf(true, row) : { ok: false, asOf: tables.group.version };
    },
    isBehind: (tables, { map, key }, now) => expiresBy(tables, map, key, now),
  }),

  getMany: operation({
    level: 2,
    input: z.object({ map: z.string(), keys: z.array(z.string()).max(MAX_MANY_KEYS) }),
    bytes: ({ map, keys }) => map.length + bytesOfMany(keys.map((key) => ({ key }))),
    read(tables, { map, keys }) {
      const entries = keys.flatMap((key) => tables.row(map, key) ?? []).map(entryOf);
      return isTooMuch(entries) ? { ok: false, error: 'TOO_MUCH' } : { ok: true, entries };
    },
    isBehind: (tables, { map, keys }, now) => keys.some((key) => expiresBy(tables, map, key, now)),
  }),

  page: operation({
    input: z.object({
      map: z.string(),
      prefix: z.string(),
      after: z.string().optional(),
      limit: count,
    }),
    bytes: ({ map, prefix, after = '' }) => map.length + prefix.length + after.length,
    read(tables, { map, prefix, after, limit }) {
      const entries: NonNullable<MapFields['entries']> = [];
      let bytes = 0;
      for (const row of tables.rowsFrom(map, after && after > prefix ? after : prefix)) {
        const { key, value } = row;
        if (!key.startsWith(prefix)) break;
        if (key === after || isExpired(row, tables.time)) continue;
        if (entries.length >= limit || bytes >= MAX_PAGE_BYTES) {
          return { ok: true, entries, next: entries.at(-1)?.key };
        }
        entries.push(entryOf(row));
        bytes += ENTRY_OVERHEAD_BYTES + bytesOfPlace({ map, key }) + value.length;
      }
      return { ok: true, entries };
    },
    isBehind: (tables) => tables.hasDeadlines,
  }),

  /**
   * With `version` it writes only over that version, and 0 stands for no value.
   * With `keepsExpiry`, the lifetime is only for a new key. With `versions` it stands for so many writes.
   */
  set: operation({
    input: z.object({
      ...place,
      ...lifetime,
      value: z.string(),
      version: count.optional(),
      keepsExpiry: z.literal(true).optional(),
      versions: count.max(MAX_MERGED_UPDATES).optional(),
    }),
    fieldLevels: { keepsExpiry: 2, versions: 2 },
    bytes: (input) => bytesOfPlace(input) + input.value.length,
    write(tables, input, { isFull }) {
      const { map, key, value, version: expected } = input;
      const row = tables.row(map, key);
      if (expected !== undefined && expected !== (row?.version ?? 0)) return resultOf(false, row);
      if (isFull && value.length > (row?.value.length ?? 0)) return FULL;
      for (let left = input.versions ?? 1; left > 1; left--) tables.group.nextVersion();
      const version = tables.group.nextVersion();
      const { deadline, expiresAt } = expiryAfter(tables, input, row);
      tables.set(map, { key, value, version, deadline, expiresAt });
      return { ok: true, version };
    },
  }),

  /** Writes all or none, under one version. With `keepsExpiry`, the lifetime is only for new keys. */
  setMany: operation({
    level: 2,
    input: z.object({
      map: keptText,
      writes: z
        .array(z.object({ key: keptText, version: count, value: z.string().optional() }))
        .max(MAX_MANY_KEYS),
      ...lifetime,
      keepsExpiry: z.boolean(),
    }),
    bytes: ({ map, writes }) => map.length + bytesOfMany(writes),
    write(tables, input, { isFull }) {
      const { map, writes } = input;
      const rows = writes.map(({ key }) => tables.row(map, key));
      if (writes.some(({ version }, at) => version !== (rows[at]?.version ?? 0))) return REFUSED;
      const kept = writes.filter(({ value }) => value !== undefined);
      if (isFull && bytesOfMany(kept) > bytesOfMany(rows.filter((row) => row !== undefined)))
        return FULL;
      const version = tables.group.nextVersion();
      for (const [at, { key, value }] of writes.entries()) {
        const row = rows[at];
        if (value !== undefined) {
          const { deadline, expiresAt } = expiryAfter(tables, input, row);
          tables.set(map, { key, value, version, deadline, expiresAt });
        } else if (row) {
          tables.delete(map, key);
        }
      }
      return { ok: true, version };
    },
  }),

  increment: operation({
    input: z.object({ ...place, ...lifetime, by: z.int() }),
    bytes: bytesOfPlace,
    write(tables, { map, key, by, ttl, expiresAt = 0 }, { isFull }) {
      const row = tables.row(map, key);
      if (!row && isFull) return FULL;
      const sum = (row ? numberIn(row.value) : 0) + by;
      if (!Number.isSafeInteger(sum)) return { ok: false, error: 'NOT_A_COUNT' };
      const counted = {
        key,
        value: encoded(sum),
        version: tables.group.nextVersion(),
        deadline: row?.deadline ?? deadlineOf(tables, ttl),
        expiresAt: row?.expiresAt ?? expiresAt,
      };
      tables.set(map, counted);
      return resultOf(true, counted);
    },
  }),

  take: operation({
    input: z.object(place),
    bytes: bytesOfPlace,
    write(tables, { map, key }) {
      const row = tables.row(map, key);
      if (!row) return REFUSED;
      tables.delete(map, key);
      return resultOf(true, row);
    },
  }),

  delete: operation({
    input: z.object({ ...place, version: count.optional() }),
    bytes: bytesOfPlace,
    write(tables, { map, key, version }) {
      const row = tables.row(map, key);
      if (!row || (version ?? row.version) !== row.version) return REFUSED;
      tables.delete(map, key);
      return DONE;
    },
  }),
};

/** 0 stands for never, so no lifetime may end there. */
function deadlineOf({ time }: Tables, ttl: number | undefined): number {
  return ttl === undefined ? 0 : Math.max(time + ttl, Number.MIN_VALUE);
}

function expiryAfter(
  tables: Tables,
  { ttl, expiresAt = 0, keepsExpiry }: { ttl?: number; expiresAt?: number; keepsExpiry?: boolean },
  row: Row | undefined,
): Pick<Row, 'deadline' | 'expiresAt'> {
  return (keepsExpiry && row) || { deadline: deadlineOf(tables, ttl), expiresAt };
}

function expiresBy(tables: Tables, map: string, key: string, groupTime: number): boolean {
  const row = tables.row(map, key);
  return row !== undefined && isExpired(row, groupTime + tables.group.skippedMs);
}

export const entryOf = ({ key, value, version, expiresAt }: Row) => ({
  key,
  value,
  version,
  expiresAt: expiresAt || undefined,
});

function resultOf(ok: boolean, row: Row | undefined): MapResult {
  if (!row) return REFUSED;
  return { ok, value: row.value, version: row.version, expiresAt: row.expiresAt || undefined };
}

/** Nothing that a peer sends may make an entry throw, or it would stop every voter alike. */
function numberIn(value: string): number {
  try {
    const number = value.length <= MAX_NUMBER_BYTES ? decoded(value) : undefined;
    return typeof number === 'number' ? number : Number.NaN;
  } catch {
    return Number.NaN;
  }
}
