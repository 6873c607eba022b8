import * as z from 'zod';
import { bytesOf } from './operations.js';
import { keptText, resultSchema } from './schemas.js';
import { bytesOfRow, type Row } from './sorted-rows.js';
import type { State } from './state.js';

/** A chunk is closed once it reaches this. Only a single large value makes it longer. */
const CHUNK_BYTES = 64 * 1024;
const SMALL_ITEM_BYTES = 256;

const number = z.number().nonnegative();
const text = z.string();

const itemSchema = z.discriminatedUnion('is', [
  z.object({
    is: z.literal('head'),
    time: number,
    version: number,
    longestLeaseMs: number,
    leasesFrom: number,
  }),
  z.object({
    is: z.literal('lease'),
    name: keptText,
    fence: number,
    holder: keptText,
    deadline: number,
  }),
  z.object({ is: z.literal('session'), id: number, usedAt: number, floor: number }),
  z.object({ is: z.literal('result'), session: number, serial: number, result: resultSchema }),
  // Each row is its key, value, version, deadline and `expiresAt`.
  z.object({
    is: z.literal('rows'),
    map: keptText,
    rows: z.array(z.tuple([keptText, text, number, number, number])),
  }),
]);

type Item = z.output<typeof itemSchema>;

export const chunkSchema = z.array(itemSchema);
export type Chunk = Item[];

/** The state as it is now, in chunks that later changes do not touch. */
export function snapshotOf(state: State): Iterator<Chunk, void> & Iterable<Chunk> {
  const { time, version, longestLeaseMs, leasesFrom } = state;
  const items: Item[] = [{ is: 'head', time, version, longestLeaseMs, leasesFrom }];
  for (const [name, grant] of state.leases) items.push({ is: 'lease', name, ...grant });
  for (const [id, { usedAt, floor, results }] of state.sessions) {
    items.push({ is: 'session', id, usedAt, floor });
    for (const [serial, result] of results)
      items.push({ is: 'result', session: id, serial, result });
  }
  const maps = Array.from(state.maps, ([map, rows]) => ({ map, rows: rows.snapshot() }));
  return chunksOf(items, maps);
}

export function restoreChunk(state: State, chunk: Chunk): void {
  for (const item of chunk) {
    if (item.is === 'rows') {
      for (const [key, value, version, deadline, expiresAt] of item.rows) {
        state.setRow(item.map, { key, value, version, deadline, expiresAt });
      }
    } else if (item.is === 'lease') {
      const { name, fence, holder, deadline } = item;
      state.setLease(name, { fence, holder, deadline });
    } else if (item.is === 'session') {
      state.sessions.set(item.id, { usedAt: item.usedAt, floor: item.floor, results: new Map() });
    } else if (item.is === 'result') {
      state.sessions.get(item.session)?.results.set(item.serial, item.result);
    } else {
      const { is: _, ...head } = item;
      Object.assign(state, head);
    }
  }
}

function* chunksOf(items: Item[], maps: { map: string; rows: Iterable<Row> }[]) {
  let chunk: Chunk = [];
  let bytes = 0;
  const take = () => {
    const full = chunk;
    chunk = [];
    bytes = 0;
    return full;
  };
  for (const item of items) {
    chunk.push(item);
    bytes += item.is === 'result' ? bytesOf(item.result) : SMALL_ITEM_BYTES;
    if (bytes >= CHUNK_BYTES) yield take();
  }
  for (const { map, rows } of maps) {
    for (const row of rows) {
      let last = chunk.at(-1);
      if (last?.is !== 'rows' || last.map !== map) {
        last = { is: 'rows', map, rows: [] };
        chunk.push(last);
        bytes += SMALL_ITEM_BYTES;
      }
      last.rows.push([row.key, row.value, row.version, row.deadline, row.expiresAt]);
      bytes += bytesOfRow(row);
      if (bytes >= CHUNK_BYTES) yield take();
    }
  }
  if (chunk.length > 0) yield chunk;
}
