import { UncordedError } from '@uncorded/error';
import type { Draft, Job } from '@uncorded/queue/internal';
import type { JobJson, JobsOptions, KeepJobs, ParentKeys } from 'bullmq';

// Between BullMQ's shapes and the state's. An operation that does not fit its schema would cost a link,
// so every number and text that an application gives is checked here.

const MAX_NAME_LENGTH = 8192;

const failureFlags = { fpof: 'fail', cpof: 'continue', idof: 'ignore', rdof: 'remove' } as const;

export function numberOf(name: string, value: unknown): number {
  const number = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
  if (typeof number === 'number' && Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
  throw new UncordedError('INVALID_OPTION', `${name} must be a finite number.`);
}

/** BullMQ leaves a number out as `undefined`, `null`, `NaN` or 0. */
export const numberIfAny = (name: string, value: unknown): number | undefined =>
  value ? numberOf(name, value) : undefined;

export const countOf = (name: string, value: unknown): number =>
  value === Infinity ? Number.MAX_SAFE_INTEGER : Math.max(0, Math.ceil(numberOf(name, value ?? 0)));

/** For an id, a token or a name. */
export function nameOf(what: string, value: unknown): string {
  const name = `${value}`;
  if (name.length <= MAX_NAME_LENGTH) return name;
  throw new UncordedError('INVALID_KEY', `${what} is over ${MAX_NAME_LENGTH} characters.`);
}

export const idOf = (value: unknown): string => nameOf('The id', value);

export const textIfAny = (value: unknown): string | undefined =>
  value == null ? undefined : `${value}`;

export const jsonOf = (value: unknown): string => JSON.stringify(value) ?? 'null';

export function draftOf(
  job: Pick<JobJson, 'name' | 'data' | 'opts' | 'timestamp' | 'parent' | 'repeatJobKey'>,
  id: unknown,
): Draft {
  const { opts, parent } = job;
  const draft: Draft = {
    name: nameOf("The job's name", job.name),
    // JSON has no text for a function, and a job that cannot be parsed would never run.
    data: job.data ?? '{}',
    options: jsonOf(opts),
    timestamp: numberOf('timestamp', job.timestamp),
  };
  // These are used only once the job has run. A fault found then would have it run again.
  keepOf(opts.removeOnComplete);
  keepOf(opts.removeOnFail);
  countOf('attempts', opts.attempts);
  // Each field that is set costs bytes on every member.
  if (id) draft.id = idOf(id);
  if (opts.delay) draft.delay = numberOf('delay', opts.delay);
  if (opts.priority) draft.priority = numberOf('priority', opts.priority);
  if (opts.lifo) draft.isLifo = true;
  if (job.repeatJobKey) draft.scheduledBy = idOf(job.repeatJobKey);
  if (opts.deduplication) draft.deduplication = deduplicationOf(opts.deduplication);
  if (parent) {
    const onFailure = Object.entries(failureFlags).find(
      ([flag]) => parent[flag as keyof ParentKeys],
    )?.[1];
    draft.parent = {
      queue: nameOf("The parent's queue", parent.queueKey),
      id: idOf(parent.id),
      onFailure,
    };
  }
  return draft;
}

function deduplicationOf({
  id,
  ttl,
  extend,
  replace,
  reschedule,
  keepLastIfActive,
}: NonNullable<JobsOptions['deduplication']>) {
  const flags = {
    extend: !!extend,
    replace: !!replace,
    reschedule: !!reschedule,
    keepLastIfActive: !!keepLastIfActive,
  };
  return { id: idOf(id), ttl: countOf("The deduplication's ttl", ttl) || undefined, ...flags };
}

export function jobJsonOf({
  id,
  name,
  data,
  options,
  timestamp,
  delay,
  priority,
  details = {},
}: Job): JobJson {
  const { parent, scheduled, trace, progress } = details;
  const opts: JobsOptions = JSON.parse(options);
  if (trace !== undefined) opts.telemetry = { ...opts.telemetry, metadata: trace };
  // The state chose its time, and so its id and delay.
  if (scheduled && 'repeat' in opts) Object.assign(opts, { jobId: id, delay: scheduled.delay });
  const flag =
    parent?.onFailure &&
    Object.entries(failureFlags).find(([, effect]) => effect === parent.onFailure)![0];
  return {
    id,
    name,
    data,
    opts,
    timestamp,
    delay,
    priority,
    progress: progress === undefined ? 0 : JSON.parse(progress),
    attemptsMade: details.attemptsMade ?? 0,
    attemptsStarted: details.attemptsStarted ?? 0,
    stalledCounter: details.stalls ?? 0,
    processedOn: details.processedOn,
    processedBy: details.processedBy,
    finishedOn: details.finishedOn,
    returnvalue: details.returnValue!,
    failedReason: details.failedReason!,
    stacktrace: details.stackTrace,
    deferredFailure: details.deferredFailure,
    deduplicationId: details.deduplicationId,
    repeatJobKey: scheduled?.by,
    parent: parent && { id: parent.id, queueKey: parent.queue, ...(flag && { [flag]: true }) },
    parentKey: parent && `${parent.queue}:${parent.id}`,
  };
}

/** A job's own choice comes before its worker's. */
export function keepOf(ofJob: boolean | number | KeepJobs | undefined, ofWorker?: KeepJobs) {
  const keep = ofJob ?? ofWorker;
  if (keep === undefined || keep === null || keep === false || keep === Infinity) return undefined;
  if (typeof keep !== 'object')
    return { count: keep === true ? 0 : numberOf('The count of jobs to keep', keep) };
  const { count, age, limit } = keep as { count?: number; age?: number; limit?: number };
  return {
    count:
      count == null || count === Infinity
        ? undefined
        : numberOf('The count of jobs to keep', count),
    ageMs:
      age == null || age === Infinity ? undefined : numberOf('The age of jobs to keep', age) * 1000,
    limit: countOf('limit', limit) || undefined,
  };
}

/** BullMQ's ranges include their end, and count from the last item when they are negative. */
export function ranksOf(
  size: number,
  start: number,
  end: number,
  isAscending = true,
): [from: number, to: number] {
  const from = Math.min(size, Math.max(0, start < 0 ? size + start : start));
  const to = Math.max(from, Math.min(size, (end < 0 ? size + end : end) + 1));
  return isAscending ? [from, to] : [size - to, size - from];
}

export function rangeOf<T>(
  items: readonly T[],
  start: number,
  end: number,
  isAscending = true,
): T[] {
  const range = items.slice(...ranksOf(items.length, start, end, isAscending));
  return isAscending ? range : range.reverse();
}
