import { count, keptText } from '@uncorded/group/internal';
import * as z from 'zod';
import { bytesOfJob, type Details, type Job } from '../state/job.js';
import type { Queue } from '../state/queue.js';
import { addSuccessor, freeClaim } from './adding.js';
import { type Reply, refused, write, writeJob } from './declare.js';
import { childFinished, countOf, releaseAfterRemoval } from './flows.js';
import { MAX_STEP, remove } from './removal.js';
import { promoteDue, take, workerSchema } from './taking.js';

const MINUTE_MS = 60_000;
/** A year of minutes. */
const MAX_POINTS = 525_600;
const REPLY_BYTES = 256 * 1024;

// The ways in which a job stops being active. With no token, its lock is not asked for.

const held = { token: z.string().optional() };
/** With it, the worker gets its next job in the same step. */
const next = { worker: workerSchema.optional() };

const failure = {
  failure: z
    .strictObject({ failedReason: keptText, stackTrace: keptText, trace: keptText })
    .partial()
    .optional(),
};

/** How many finished jobs stay, and for how long. `limit` is the most that one call removes for their age. */
const keepSchema = z.strictObject({ count: z.number(), ageMs: z.number(), limit: count }).partial();

const terms = { ...next, keep: keepSchema.optional(), maxPoints: count.optional() };

const ending = {
  ...held,
  ...terms,
  ...failure,
  /** A job that has none has failed. */
  returnValue: keptText.optional(),
  attempts: z.number().optional(),
};

export const finishing = {
  finishJob: writeJob(ending, finish),

  /** As `finishJob` for each, whose token the next job gets too. It leaves the rest once its reply is long. */
  completeJobs: write(
    { ...terms, jobs: z.array(z.tuple([z.string(), keptText, keptText])) },
    (queue, { jobs, worker: first, keep, maxPoints }) => {
      const replies: Reply[] = [];
      let bytes = 0;
      for (const [id, token, returnValue] of jobs) {
        if (bytes >= REPLY_BYTES) break;
        const job = queue.jobs.get(id);
        const worker = first && { ...first, token };
        const reply = job
          ? finish(queue, job, { token, returnValue, worker, keep, maxPoints })
          : refused('no job');
        replies.push(reply ?? {});
        if (reply?.job) bytes += bytesOfJob(reply.job);
      }
      return { replies };
    },
  ),

  delayJob: writeJob(
    { ...held, ...next, ...failure, dueAt: z.number(), delay: z.number(), isAttempt: z.boolean() },
    (queue, job, { token, worker, failure, dueAt, delay, isAttempt }) => {
      const refusal = unlock(queue, job, token);
      if (refusal) return refusal;
      queue.postpone({ ...job, delay }, dueAt, {
        ...failure,
        ...(isAttempt && { attemptsMade: attemptsAfter(job) }),
      });
      return worker && take(queue, worker);
    },
  ),

  retryJob: writeJob(
    { ...held, ...failure, isLifo: z.boolean() },
    (queue, job, { token, failure, isLifo }) => {
      promoteDue(queue);
      const refusal = unlock(queue, job, token);
      if (!refusal)
        queue.enqueue(job, {
          changes: { ...failure, attemptsMade: attemptsAfter(job) },
          isFirst: isLifo && !job.priority,
        });
      return refusal;
    },
  ),

  /** It is the next to start. Gives how long the rate limit's window lasts. */
  returnJob: writeJob(held, (queue, job, { token }) => {
    const refusal = unlock(queue, job, token);
    if (refusal) return refusal;
    queue.enqueue(job, { isFirst: true });
    return { number: Math.max(0, Math.ceil(queue.window.endsAt - queue.time)) };
  }),

  /** Gives 1 if there is a child to wait for: any, or the one with that key. */
  awaitChildren: writeJob(
    { ...held, childKey: z.string().optional() },
    (queue, job, { token, childKey }) => {
      if (countOf(queue, job.id, 'failed') > 0) return refused('children failed');
      const pending = queue.families.get(job.id)?.unprocessed;
      if (!(childKey === undefined ? pending?.size : pending?.has(childKey))) return { number: 0 };
      const refusal = unlock(queue, job, token);
      if (refusal) return refusal;
      queue.emit('waiting-children', 'jobId', job.id, 'prev', 'active');
      queue.move(job, 'waiting-children', queue.owner.now);
      return { number: 1 };
    },
  ),
};

function finish(
  queue: Queue,
  active: Job,
  {
    token,
    worker,
    returnValue,
    failure,
    attempts = 0,
    keep = {},
    maxPoints,
  }: z.output<z.ZodObject<typeof ending>>,
): Reply | undefined {
  const { now } = queue.owner;
  const state = returnValue === undefined ? 'failed' : 'completed';
  if (state === 'completed' && countOf(queue, active.id, 'unprocessed') > 0)
    return refused('children pending');
  if (state === 'completed' && countOf(queue, active.id, 'failed') > 0)
    return refused('children failed');
  const refusal = unlock(queue, active, token);
  if (refusal) return refusal;

  const attemptsMade = attemptsAfter(active);
  const outcome: Details =
    returnValue === undefined
      ? { attemptsMade, finishedOn: now, deferredFailure: undefined, ...failure }
      : { attemptsMade, finishedOn: now, returnValue };
  const job = queue.move(active, state, now, outcome);
  childFinished(queue, job);
  freeClaim(queue, job, true);
  addSuccessor(queue, job);
  if (returnValue !== undefined)
    queue.emit(state, 'jobId', job.id, 'returnvalue', returnValue, 'prev', 'active');
  else
    queue.emit(
      state,
      'jobId',
      job.id,
      'failedReason',
      failure?.failedReason ?? '',
      'prev',
      'active',
    );
  if (state === 'failed' && attemptsMade >= attempts)
    queue.emit('retries-exhausted', 'jobId', job.id, 'attemptsMade', `${attemptsMade}`);
  trim(queue, queue.jobs.get(job.id)!, keep);
  if (maxPoints) countFinished(queue, state, Math.min(maxPoints, MAX_POINTS));

  const reply = worker && take(queue, worker);
  const isHeldBack = (reply?.dueAt ?? reply?.limitedMs) !== undefined;
  if (!isHeldBack && !queue.next && queue.lines.active.size === 0) queue.emit('drained');
  return reply;
}

const attemptsAfter = ({ details }: Job) => (details?.attemptsMade ?? 0) + 1;

/** A worker whose lock has run out is refused, even if no other has the job yet. */
function unlock(queue: Queue, { id, state }: Job, token: string | undefined): Reply | undefined {
  const lock = queue.lockOf(id);
  if (token !== undefined && lock?.token !== token) return refused(lock ? 'wrong lock' : 'no lock');
  if (state !== 'active') return refused('wrong state');
  queue.owner.isUrgent ||= queue.isMaxed;
  queue.tables.locks.delete(id);
  return undefined;
}

function trim(
  queue: Queue,
  job: Job,
  { count: most = -1, ageMs, limit = 1000 }: z.output<typeof keepSchema>,
): void {
  const line = queue.lines[job.state];
  const drop = (old: Job) => {
    // Its claim may have a lifetime of its own, which goes on.
    const waiting = remove(queue, old, { keepsClaim: true });
    if (waiting) releaseAfterRemoval(waiting.queue, waiting.parent);
  };
  if (most === 0) drop(job);
  const oldest = ageMs === undefined ? -Infinity : queue.owner.now - ageMs;
  for (
    let left = Math.min(limit, MAX_STEP);
    left > 0 && line.first && line.first.score <= oldest;
    left--
  )
    drop(line.first);
  for (let left = MAX_STEP; left > 0 && most > 0 && line.size > most; left--) drop(line.first!);
}

/** A minute's count becomes a point when the first job of a later minute finishes. */
function countFinished(queue: Queue, state: string, maxPoints: number): void {
  const { now } = queue.owner;
  const { metrics } = queue.tables;
  const earlier = metrics.get(state) ?? { count: 0, pointAt: now, pointCount: 0, points: [] };
  const minutes = Math.min(
    Math.floor(now / MINUTE_MS) - Math.floor(earlier.pointAt / MINUTE_MS),
    maxPoints,
  );
  const count = earlier.count + 1;
  if (minutes <= 0) {
    metrics.set(state, { ...earlier, count });
    return;
  }
  const idle = new Array<number>(minutes - 1).fill(0);
  const points = idle
    .concat(earlier.count - earlier.pointCount, earlier.points)
    .slice(0, maxPoints);
  metrics.set(state, { count, pointAt: now, pointCount: earlier.count, points });
}
