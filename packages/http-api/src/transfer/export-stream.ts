import { randomUUID } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import { setImmediate } from 'node:timers/promises';
import {
  ESTIMATE_HEADER,
  FORMAT_NAME,
  FORMAT_VERSION,
  LINES_TYPE,
  VERSION_WITHOUT_JOBS,
} from '@uncorded/api/internal';
import type { ExportedQueues } from '@uncorded/queue/internal';
import type { Store } from '@uncorded/store';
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
  collections: ReturnType<Store['backup']['collections']>;
  atomicMaps: readonly { name: string; size: number }[];
  queues: ExportedQueues | undefined;
  setAside?: Omit<NonNullable<ReturnType<AtomicTier['setAsideLog']>>, 'queues'>;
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
    [ESTIMATE_HEADER]: all.reduce((sum, { size }) => sum + size, selection.queues?.size ?? 0),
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
  const { atomicMaps, setAside, queues } = selection;
  const hasQueues = !!queues?.queueCount;
  const isFromLog = hasQueues || atomicMaps.length > 0;
  let chunk = firstLine(
    setAside ? setAside.origin : isFromLog ? atomic!.origin : undefined,
    hasQueues,
  );
  let records = 0;
  for (const line of localLines(store, selection)) {
    if (line === undefined) {
      await setImmediate();
      continue;
    }
    chunk += line;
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

/** Those that this member has at hand, with no call to the voters. `undefined` asks for a pause. */
function* localLines(store: Store, { collections, setAside, queues }: Selection) {
  for (const { kind, name } of collections)
    for (const item of store.backup.items(kind, name)) yield lineOf(item);
  for (const { name, entries } of setAside?.maps ?? [])
    for (const entry of entries()) yield lineOf({ kind: 'atomic-map', name, ...entry });
  for (const record of queues?.records() ?? []) yield record && `${JSON.stringify(record)}\n`;
}

function firstLine(origin: string | undefined, hasQueues: boolean): string {
  const version = hasQueues ? FORMAT_VERSION : VERSION_WITHOUT_JOBS;
  const id = hasQueues ? randomUUID() : undefined;
  return `${JSON.stringify({ format: FORMAT_NAME, version, exportedAt: new Date(), origin, id })}\n`;
}

const lastLine = (records: number): string => `${JSON.stringify({ end: true, records })}\n`;
