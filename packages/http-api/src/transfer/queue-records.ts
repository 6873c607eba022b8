import type { Counts } from '@uncorded/api/internal';
import {
  type ExportedQueues,
  exportOf,
  JOBS_LEVEL,
  judge,
  type NumberedRecord,
  type Outcome,
  type QueueRecord,
} from '@uncorded/queue/internal';
import type { StoreLimits } from '@uncorded/store';
import type { AtomicTier, HttpContext } from '../context.js';
import { tierOf } from '../request/atomic-tier.js';
import { Problem } from '../response/problem.js';

/** A call takes this many records, so that no entry blocks a member for long. */
const RECORDS_PER_CALL = 500;
/** What a job's other texts may take, beside its data and its result. With that, a call still fits a frame. */
const SPARE_BYTES = 5 * 1024 * 1024;
/** The state adds to these. One that left the safe integers would make a snapshot that no member could read. */
const COUNTERS = ['lastId', 'attemptsMade', 'attemptsStarted', 'stalls', 'iterations', 'count'];
const MAX_COUNT = 1e15;
/** Likewise for a time that became infinite. */
const MAX_NUMBER = 1e30;

/** A job's data and its result are JSON already, so escaping at most doubles them. */
export const maxQueueLineBytes = ({ maxValueBytes }: StoreLimits): number =>
  4 * maxValueBytes + 2 * SPARE_BYTES;

/** A queue is named with its prefix, as in `bull:mail`, or without. */
export const isQueueNamed = (wanted: string | undefined) => (name: string) =>
  wanted === undefined || name === wanted || name.endsWith(`:${wanted}`);

/** Below their level there are no jobs. To ask for them would raise it, and so prevent a rollback. */
export async function queuesOf(
  { atomic }: HttpContext,
  collection: string | undefined,
): Promise<ExportedQueues | undefined> {
  if (!atomic || atomic.groupLevel < JOBS_LEVEL) return undefined;
  return atomic.jobs.read(
    (queues, time) => exportOf(queues, isQueueNamed(collection), Date.now() - time),
    true,
  );
}

/** Throws if the record is too large, or if a worker could not read it. */
export function checkQueueRecord(
  record: QueueRecord,
  lineBytes: number,
  { maxValueBytes }: StoreLimits,
): void {
  const maxTextBytes = 2 * maxValueBytes + SPARE_BYTES;
  if (lineBytes > maxTextBytes && textBytesOf(record) > maxTextBytes) {
    const detail = `Its data or its result is over the limit of ${maxValueBytes} bytes. Raise limits.maxValueBytes.`;
    throw new Problem('VALUE_TOO_LARGE', detail);
  }
  const field = unfitNumberOf(record);
  if (field) throw new Problem('INVALID_RECORD', `The field "${field}" is out of range.`);
  const texts = jsonTextsOf(record);
  for (const field in texts) {
    const text = texts[field];
    try {
      if (text !== undefined) JSON.parse(text);
    } catch {
      throw new Problem('INVALID_RECORD', `The field "${field}" must be JSON in a string.`);
    }
  }
}

function jsonTextsOf(record: QueueRecord): Record<string, string | undefined> {
  if ('scheduler' in record) return { data: record.value.data, options: record.value.options };
  if ('partOf' in record) return { successor: record.successor?.options };
  if (!('job' in record)) return {};
  const { data, options, details, successor } = record;
  return { data, options, progress: details?.progress, successor: successor?.options };
}

/** Gives the name of its field. */
function unfitNumberOf(data: object): string | undefined {
  if ('pointCount' in data && 'count' in data && Number(data.pointCount) > Number(data.count))
    return 'pointCount';
  for (const field in data) {
    const value: unknown = data[field as never];
    if (typeof value === 'number' && Math.abs(value) > MAX_COUNT) {
      if (COUNTERS.includes(field) || Math.abs(value) > MAX_NUMBER) return field;
    } else if (typeof value === 'object' && value !== null) {
      const inner = unfitNumberOf(value);
      if (inner) return inner;
    }
  }
  return undefined;
}

function textBytesOf(data: unknown): number {
  if (typeof data === 'string') return Buffer.byteLength(data);
  if (typeof data !== 'object' || data === null) return 0;
  return Object.values(data).reduce<number>((sum, it) => sum + textBytesOf(it), 0);
}

interface RestoreOptions {
  dryRun?: boolean;
  overwrite?: boolean;
  origin?: string;
  exportId?: string;
  /** What earlier batches of a dry run would have added. */
  reservedJobBytes?: number;
}

/** In their order. Adds each one's outcome to `counts`. A dry run gives the bytes that they would add. */
export async function restoreQueues(
  member: HttpContext,
  all: readonly NumberedRecord[],
  options: RestoreOptions,
  counts: Counts,
): Promise<number> {
  if (all.length === 0) return 0;
  const tier = tierOf(member);
  if (options.dryRun) return rehearse(tier, all, options, counts);
  // A member may learn of its group only through a call.
  if (tier.origin === undefined) await tier.jobs.read(() => {});
  for (let start = 0; start < all.length; start += RECORDS_PER_CALL) {
    const records = all.slice(start, start + RECORDS_PER_CALL);
    const { ids } = await tier.jobs.write({
      op: 'restoreJobs',
      queue: '',
      now: Date.now(),
      maxBytes: tier.jobs.context.maxBytes(),
      terms: termsOf(tier, options),
      records,
    });
    for (const outcome of ids as Outcome[]) counts[outcome]++;
    if (ids!.length < records.length) throw full(records[ids!.length]![0]);
  }
  return 0;
}

function rehearse(
  tier: AtomicTier,
  records: readonly NumberedRecord[],
  options: RestoreOptions,
  counts: Counts,
): Promise<number> {
  return tier.jobs.read((queues) => {
    const terms = termsOf(tier, options);
    const freeBytes =
      tier.jobs.context.maxBytes() - queues.usedBytes - (options.reservedJobBytes ?? 0);
    let addedBytes = 0;
    for (const record of records) {
      const { outcome, plan } = judge(queues, record, terms, Date.now());
      counts[outcome]++;
      if (outcome !== 'written') continue;
      addedBytes += plan.bytes ?? 0;
      if (addedBytes > freeBytes) throw full(record[0]);
    }
    return addedBytes;
  });
}

const termsOf = (tier: AtomicTier, { overwrite = false, origin, exportId }: RestoreOptions) => ({
  overwrite,
  exportId,
  isOwn: !!origin && origin === tier.origin,
});

const full = (line: number) =>
  new Problem(
    'STORE_FULL',
    `Line ${line}: By this line the jobs would pass their budget. Remove some, or raise limits.maxJobBytes on every member.`,
  );
