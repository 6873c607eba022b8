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
const SPARE_BYTES = 4 * 1024 * 1024;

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
export function checkQueueRecord(record: QueueRecord, { maxValueBytes }: StoreLimits): void {
  if (textBytesOf(record) > 2 * maxValueBytes + SPARE_BYTES) {
    const detail = `Its data or its result is over the limit of ${maxValueBytes} bytes. Raise limits.maxValueBytes.`;
    throw new Problem('VALUE_TOO_LARGE', detail);
  }
  for (const [field, text] of Object.entries(jsonTextsOf(record))) {
    try {
      if (text !== undefined) JSON.parse(text);
    } catch {
      throw new Problem('INVALID_RECORD', `The field "${field}" must be JSON in a string.`);
    }
  }
}

function jsonTextsOf(record: QueueRecord): Record<string, string | undefined> {
  if ('scheduler' in record) return { options: record.value.options };
  if (!('job' in record)) return {};
  const { data, options, details, successor } = record;
  return { data, options, progress: details?.progress, successor: successor?.options };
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
}

/** In their order. Adds each one's outcome to `counts`. */
export async function restoreQueues(
  member: HttpContext,
  all: readonly NumberedRecord[],
  options: RestoreOptions,
  counts: Counts,
): Promise<void> {
  for (let start = 0; start < all.length; start += RECORDS_PER_CALL) {
    const records = all.slice(start, start + RECORDS_PER_CALL);
    const outcomes = await restore(tierOf(member), records, options);
    for (const outcome of outcomes) counts[outcome]++;
    if (outcomes.length === records.length) continue;
    const detail = `Line ${records[outcomes.length]![0]}: The jobs have used up their budget. Let workers finish some, or raise limits.maxJobBytes on every member.`;
    throw new Problem('STORE_FULL', detail);
  }
}

async function restore(
  tier: AtomicTier,
  records: NumberedRecord[],
  { dryRun, overwrite = false, origin, exportId }: RestoreOptions,
): Promise<Outcome[]> {
  const { jobs } = tier;
  const termsNow = () => ({ overwrite, exportId, isOwn: !!origin && origin === tier.origin });
  if (dryRun) {
    return jobs.read((queues) =>
      records.map((it) => judge(queues, it, termsNow(), Date.now()).outcome),
    );
  }
  // A member may learn of its group only through a call.
  if (tier.origin === undefined) await jobs.read(() => {});
  const { ids } = await jobs.write({
    op: 'restoreJobs',
    queue: '',
    now: Date.now(),
    maxBytes: jobs.context.maxBytes(),
    terms: termsNow(),
    records,
  });
  return ids as Outcome[];
}
