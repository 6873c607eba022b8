import type { Item, Result } from './kind.js';
import { bytesOfResult, type State } from './state.js';

/** A chunk is closed once it reaches this. */
const CHUNK_BYTES = 64 * 1024;
const SMALL_ITEM_BYTES = 256;

/** The group's own items, under their stored names. A `session` is a caller's registration. */
type OwnItem =
  | {
      is: 'head';
      time: number;
      version: number;
      longestLeaseMs: number;
      leasesFrom: number;
      level?: number;
      skippedMs?: number;
    }
  | { is: 'session'; id: number; usedAt: number; floor: number }
  | { is: 'result'; session: number; serial: number; result: Result };

export type Chunk = Item[];

const chunkSizes = new WeakMap<Chunk, number>();

/** Of a chunk that `snapshotOf` gave. The last one counts as full. */
export const sizeOfChunk = (chunk: Chunk): number => chunkSizes.get(chunk) ?? CHUNK_BYTES;

/** The state as it is now, in chunks that later changes do not touch. */
export function snapshotOf(state: State): Iterator<Chunk, void> & Iterable<Chunk> {
  const { time, version, longestHoldMs: longestLeaseMs, holdsFrom: leasesFrom } = state;
  const level = state.level > 1 ? state.level : undefined;
  const skippedMs = state.skippedMs || undefined;
  const own: [OwnItem, number][] = [
    [{ is: 'head', time, version, longestLeaseMs, leasesFrom, level, skippedMs }, SMALL_ITEM_BYTES],
  ];
  for (const [id, { usedAt, floor, results }] of state.callers) {
    own.push([{ is: 'session', id, usedAt, floor }, SMALL_ITEM_BYTES]);
    for (const [serial, result] of results) {
      own.push([{ is: 'result', session: id, serial, result }, bytesOfResult(state.kinds, result)]);
    }
  }
  return chunksOf([own, ...state.parts.map((part) => part.snapshot())]);
}

export function restoreChunk(state: State, chunk: Chunk): void {
  for (const item of chunk) {
    const kind = state.kinds.find(({ items }) => item.is in items);
    if (kind) state.partOf(kind).restore(item);
    else restoreOwn(state, item as OwnItem);
  }
}

function restoreOwn(state: State, item: OwnItem): void {
  if (item.is === 'session') {
    state.callers.set(item.id, { usedAt: item.usedAt, floor: item.floor, results: new Map() });
  } else if (item.is === 'result') {
    state.callers.get(item.session)?.results.set(item.serial, item.result);
  } else {
    state.level = item.level ?? 1;
    state.time = item.time;
    state.skippedMs = item.skippedMs ?? 0;
    state.version = item.version;
    state.longestHoldMs = item.longestLeaseMs;
    state.holdsFrom = item.leasesFrom;
  }
}

function* chunksOf(sources: Iterable<[Item, number]>[]): Generator<Chunk, void> {
  let chunk: Chunk = [];
  let chunkBytes = 0;
  for (const source of sources) {
    for (const [item, bytes] of source) {
      chunk.push(item);
      chunkBytes += bytes;
      if (chunkBytes < CHUNK_BYTES) continue;
      chunkSizes.set(chunk, chunkBytes);
      yield chunk;
      chunk = [];
      chunkBytes = 0;
    }
  }
  if (chunk.length > 0) yield chunk;
}
