import { count, keptText } from '@uncorded/group/internal';
import { heap } from '@uncorded/store/internal';
import * as z from 'zod';

export const JOB_STATES = [
  'waiting',
  'prioritized',
  'delayed',
  'waiting-children',
  'active',
  'completed',
  'failed',
] as const;
export type JobState = (typeof JOB_STATES)[number];

/** A job's object, its id's header, and its places in a map and a line. */
const JOB_OVERHEAD_BYTES = 240;
const DETAILS_OVERHEAD_BYTES = 160;

export const refSchema = z.strictObject({ queue: keptText, id: keptText });

export const parentSchema = refSchema.extend({
  /** What the child's failure does to its parent. With none, the parent waits on. */
  onFailure: z.enum(['fail', 'continue', 'ignore', 'remove']).optional(),
});

/** What a job that has only waited mostly lacks. Values are JSON. */
const detailsSchema = z
  .strictObject({
    parent: parentSchema,
    deduplicationId: keptText,
    scheduled: z.strictObject({ by: keptText, delay: z.number() }),
    attemptsMade: count,
    attemptsStarted: count,
    stalls: count,
    processedOn: z.number(),
    processedBy: keptText,
    finishedOn: z.number(),
    progress: keptText,
    returnValue: keptText,
    failedReason: keptText,
    stackTrace: keptText,
    /** Replaces the telemetry's metadata in its options. */
    trace: keptText,
    /** The next worker fails it for this reason, and does not run it. */
    deferredFailure: keptText,
  })
  .partial();

export const jobSchema = z.strictObject({
  id: keptText,
  name: keptText,
  /** These two are JSON, which the state never reads. */
  data: keptText,
  options: keptText,
  timestamp: z.number(),
  delay: z.number(),
  priority: z.number(),
  state: z.enum(JOB_STATES),
  /** Its place in its state's line: by score, and then by serial. */
  score: z.number(),
  serial: z.number(),
  details: detailsSchema.optional(),
});

/** It never changes, so a snapshot can share it. */
export type Job = Readonly<z.output<typeof jobSchema>>;
export type Details = z.output<typeof detailsSchema>;
export type Ref = z.output<typeof refSchema>;

export const keyOf = ({ queue, id }: Ref): string => `${queue}:${id}`;

/** All jobs are made here, so that they share one hidden class. */
export function placed(
  job: Job,
  state: JobState,
  score: number,
  serial: number,
  details = job.details,
): Job {
  const { id, name, data, options, timestamp, delay, priority } = job;
  return { id, name, data, options, timestamp, delay, priority, state, score, serial, details };
}

export function bytesOfJob({ id, name, data, options, details }: Job): number {
  const own = JOB_OVERHEAD_BYTES + id.length + name.length + heap.textBytes(data) + options.length;
  return details ? own + DETAILS_OVERHEAD_BYTES + bytesOfData(details) : own;
}

/** Of any plain data. A field that is `undefined` counts as one that is absent, so all members get the same sum. */
export function bytesOfData(data: unknown): number {
  if (data === undefined) return 0;
  if (typeof data === 'string') return heap.textBytes(data) + 8;
  if (typeof data !== 'object' || data === null) return 8;
  let bytes = 16;
  if (Array.isArray(data)) for (const item of data) bytes += bytesOfData(item);
  else for (const field in data) bytes += bytesOfData(data[field as never]);
  return bytes;
}
