import { count, keptText, time } from '@uncorded/group/internal';
import * as z from 'zod';
import { bytesOfEvent } from './events.js';
import { bytesOfData, bytesOfJob, jobSchema } from './job.js';
import type { Queue } from './queue.js';
import {
  CHILD_STATUSES,
  type Client,
  childSchema,
  clientSchema,
  frozenEntriesOf,
  type RecordName,
  type Records,
  recordSchemas,
  zip,
} from './records.js';

/** An item is closed once it reaches this. Only a single large row makes it longer. */
const ITEM_BYTES = 16 * 1024;

const queue = keptText;
const keyed = <T extends z.ZodType>(record: T) => z.array(z.tuple([keptText, record]));
const tables = Object.fromEntries(
  Object.entries(recordSchemas).map(([name, schema]) => [name, keyed(schema)]),
);

export const itemSchemas = {
  queues: z.object({ serial: count, maxEventBytes: z.number() }),
  queueClients: z.object({ rows: keyed(clientSchema) }),
  queue: z.object({
    queue,
    lastId: count,
    lastEventTime: z.number(),
    window: z.strictObject({ started: z.number(), endsAt: time }),
    unreportedStalls: z.array(keptText),
  }),
  queueJobs: z.object({ queue, rows: z.array(jobSchema) }),
  queueEvents: z.object({ queue, rows: z.array(z.tuple([count, z.number()], keptText)) }),
  queueLog: z.object({ queue, id: keptText, rows: z.array(keptText) }),
  queueChildren: z.object({
    queue,
    id: keptText,
    status: z.enum(CHILD_STATUSES),
    rows: z.array(childSchema),
  }),
  queueRecords: z.object({ queue, tables: z.strictObject(tables).partial() }),
};

type Schemas = typeof itemSchemas;
export type QueueItem = {
  [Is in keyof Schemas]: { is: Is } & z.output<Schemas[Is]>;
}[keyof Schemas];
type Sized = [QueueItem, number];

interface Whole {
  serial: number;
  maxEventBytes: number;
  readonly byName: ReadonlyMap<string, Queue>;
  readonly clients: Records<Client>;
  open(name: string): Queue;
}

/** The lists are copied now, and cut into items as those are read. A group that never had a job gives none. */
export function snapshotOf({ serial, maxEventBytes, byName, clients }: Whole): Iterable<Sized> {
  if (serial === 0) return [];
  return chain([
    [sized({ is: 'queues', serial, maxEventBytes })],
    inItems([...clients], (rows) => ({ is: 'queueClients', rows })),
    ...[...byName.values()].flatMap(sourcesOf),
  ]);
}

function sourcesOf(source: Queue): Iterable<Sized>[] {
  const { name: queue, lastId, window, events } = source;
  const unreportedStalls = [...source.unreportedStalls];
  const jobs = chain(Object.values(source.lines).flatMap((line) => line.snapshot()));
  return [
    [
      sized({
        is: 'queue',
        queue,
        lastId,
        lastEventTime: events.lastTime,
        window,
        unreportedStalls,
      }),
    ],
    inItems(jobs, (rows) => ({ is: 'queueJobs', queue, rows }), bytesOfJob),
    inItems(
      events.from(() => true),
      (rows) => ({ is: 'queueEvents', queue, rows: rows as never }),
      bytesOfEvent,
    ),
    ...Object.entries(source.tables).map(([table, records]) =>
      inItems<unknown>(frozenEntriesOf<unknown>(records), (rows) => ({
        is: 'queueRecords',
        queue,
        tables: { [table]: rows as never },
      })),
    ),
    logItems(
      queue,
      zip(
        [...source.logs.keys()],
        [...source.logs.values()].map((log) => log.slice()),
      ),
    ),
    childItems(queue, source.frozenFamilies()),
  ];
}

function* logItems(queue: string, logs: Iterable<[string, string[]]>): Generator<Sized, void> {
  for (const [id, log] of logs)
    yield* inItems(log, (rows) => ({ is: 'queueLog', queue, id, rows }));
}

function* childItems(
  queue: string,
  families: ReturnType<Queue['frozenFamilies']>,
): Generator<Sized, void> {
  for (const [id, family] of families) {
    for (const [at, children] of family.lists().entries()) {
      const status = CHILD_STATUSES[at]!;
      yield* inItems(children, (rows) => ({ is: 'queueChildren', queue, id, status, rows }));
    }
  }
}

export function restoreItem(whole: Whole, item: QueueItem): void {
  if (item.is === 'queues') {
    whole.serial = item.serial;
    whole.maxEventBytes = item.maxEventBytes;
  } else if (item.is === 'queueClients') setAll(whole.clients, item.rows);
  else restoreInto(whole.open(item.queue), item);
}

function restoreInto(queue: Queue, item: Extract<QueueItem, { queue: string }>): void {
  switch (item.is) {
    case 'queue':
      queue.lastId = item.lastId;
      queue.events.lastTime = item.lastEventTime;
      queue.window = item.window;
      queue.unreportedStalls = item.unreportedStalls;
      break;
    case 'queueJobs':
      for (const job of item.rows) if (!queue.jobs.has(job.id)) queue.insert(job);
      break;
    case 'queueEvents':
      for (const event of item.rows) queue.events.add(event);
      break;
    case 'queueLog':
      for (const row of item.rows) queue.log(item.id, row);
      break;
    case 'queueChildren':
      for (const child of item.rows) queue.file(item.id, child, item.status);
      break;
    case 'queueRecords':
      for (const [table, rows = []] of Object.entries(item.tables))
        setAll<unknown>(queue.tables[table as RecordName], rows as never);
  }
}

function setAll<T>(records: Map<string, T>, rows: readonly [string, T][]): void {
  for (const [key, record] of rows) records.set(key, record);
}

const sized = (item: QueueItem): Sized => [item, bytesOfData(item)];

function* chain<T>(sources: Iterable<T>[]): Generator<T, void> {
  for (const source of sources) yield* source;
}

function* inItems<Row>(
  all: Iterable<Row>,
  itemOf: (rows: Row[]) => QueueItem,
  bytesOf: (row: Row) => number = bytesOfData,
): Generator<Sized, void> {
  let rows: Row[] = [];
  let bytes = 0;
  for (const row of all) {
    rows.push(row);
    bytes += bytesOf(row);
    if (bytes < ITEM_BYTES) continue;
    yield [itemOf(rows), bytes];
    rows = [];
    bytes = 0;
  }
  if (rows.length > 0) yield [itemOf(rows), bytes];
}
