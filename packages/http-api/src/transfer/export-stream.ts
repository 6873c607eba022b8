import type { ServerResponse } from 'node:http';
import { ESTIMATE_HEADER, FORMAT_NAME, FORMAT_VERSION, LINES_TYPE } from '@uncorded/api/internal';
import type { CollectionInfo, Store } from '@uncorded/store';
import { Outflow } from '../buffers/outflow.js';
import type { AtomicTier, HttpContext } from '../context.js';
import { inertHeaders } from '../response/reply.js';
import { atomicPages } from './atomic-records.js';
import { lineOf } from './records.js';

/** The text made in one turn of the event loop. */
const CHUNK_LENGTH = 64 * 1024;
/** An export holds a list of keys, which a reader that has stopped must not keep for ever. */
const STALL_TIMEOUT_MS = 300_000;

export interface Selection {
  collections: readonly CollectionInfo[];
  atomicMaps: readonly { name: string; size: number }[];
  setAside?: ReturnType<AtomicTier['setAsideLog']>;
}

/** Sends at the reader's pace. A stream that is broken off lacks its last line. */
export async function sendExport(
  member: HttpContext,
  selection: Selection,
  response: ServerResponse,
  signal: AbortSignal,
): Promise<void> {
  const all = [
    ...selection.collections,
    ...selection.atomicMaps,
    ...(selection.setAside?.maps ?? []),
  ];
  response.writeHead(200, {
    'content-type': LINES_TYPE,
    'cache-control': 'no-store',
    [ESTIMATE_HEADER]: all.reduce((sum, { size }) => sum + size, 0),
    ...inertHeaders,
  });
  if (response.req.method === 'HEAD') return void response.end();
  response.setTimeout(STALL_TIMEOUT_MS, () => response.destroy());
  signal.addEventListener('abort', () => response.writableEnded || response.destroy());
  const outflow = new Outflow(response);
  for await (const chunk of chunksOf(member, selection, signal)) {
    outflow.write(chunk);
    // That takes a turn of the event loop at least, however quick the reader is.
    await outflow.drained();
    if (response.destroyed) return;
  }
  outflow.end();
}

async function* chunksOf(
  { store, atomic }: HttpContext,
  selection: Selection,
  signal: AbortSignal,
) {
  const { atomicMaps, setAside } = selection;
  let chunk = firstLine(new Date(), atomicMaps.length > 0 ? atomic!.origin : setAside?.origin);
  let records = 0;
  for (const item of localItems(store, selection)) {
    chunk += lineOf(item);
    records++;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  for (const { name } of atomicMaps) {
    for await (const items of atomicPages(atomic!, name, signal)) {
      records += items.length;
      yield chunk + items.map(lineOf).join('');
      chunk = '';
    }
  }
  yield chunk + lastLine(records);
}

/** Those that this member has at hand, with no call to the voters. */
function* localItems(store: Store, { collections, setAside }: Selection) {
  for (const { kind, name } of collections) yield* store.backup.items(kind, name);
  for (const { name, entries } of setAside?.maps ?? [])
    for (const entry of entries()) yield { kind: 'atomic-map', name, ...entry } as const;
}

const firstLine = (now: Date, origin: string | undefined): string =>
  `${JSON.stringify({ format: FORMAT_NAME, version: FORMAT_VERSION, exportedAt: now, origin })}\n`;

const lastLine = (records: number): string => `${JSON.stringify({ end: true, records })}\n`;
