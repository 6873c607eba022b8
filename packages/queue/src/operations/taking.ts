import { keptText, time } from '@uncorded/group/internal';
import * as z from 'zod';
import type { Job } from '../state/job.js';
import type { Queue } from '../state/queue.js';
import { type Reply, write } from './declare.js';
import { MAX_STEP } from './removal.js';

const MAX_UNREPORTED_STALLS = 1000;

/** Who asks for a job, and on what terms. */
export const workerSchema = z.strictObject({
  token: keptText,
  member: keptText,
  lockMs: time,
  maxStalls: z.number(),
  name: keptText.optional(),
  /** The worker's own rate limit, for a queue that has none. */
  max: z.number().optional(),
  duration: time.optional(),
});

export type Worker = z.output<typeof workerSchema>;

export const taking = {
  takeJob: write({ worker: workerSchema }, (queue, { worker }) => take(queue, worker)),

  /** Gives the ids of those that could not be extended. */
  extendLocks: write(
    { locks: z.array(z.tuple([z.string(), z.string()])), lockMs: time },
    (queue, { locks, lockMs }) => {
      const lost = locks.filter(([id, token]) => {
        const lock = queue.lockOf(id);
        if (lock?.token !== token) return true;
        queue.tables.locks.set(id, { ...lock, deadline: queue.owner.group.time + lockMs });
        return false;
      });
      return { ids: lost.map(([id]) => id) };
    },
  ),

  requeueStalled: write({ maxStalls: z.number() }, (queue, { maxStalls }) => {
    const stalled = queue.lines.active.find(Infinity, ({ id }) => !queue.lockOf(id));
    for (const job of stalled) stall(queue, job, maxStalls);
    const ids = [...queue.unreportedStalls, ...stalled.map(({ id }) => id)];
    queue.unreportedStalls = [];
    return { ids };
  }),

  /** That member has ended, so its jobs in every queue have stalled. */
  abandonMember: write({ member: z.string() }, (_, { member }, queues) => {
    for (const [id, client] of queues.clients)
      if (client.member === member) queues.clients.delete(id);
    for (const queue of queues.byName.values()) {
      const { locks } = queue.tables;
      const stalled = queue.lines.active.find(
        Infinity,
        ({ id }) => locks.get(id)?.member === member,
      );
      for (const job of stalled) stall(queue, job, locks.get(job.id)!.maxStalls);
      queue.unreportedStalls = [...queue.unreportedStalls, ...stalled.map(({ id }) => id)].slice(
        -MAX_UNREPORTED_STALLS,
      );
    }
    return undefined;
  }),
};

export function promoteDue(queue: Queue): void {
  const { now } = queue.owner;
  const { delayed } = queue.lines;
  for (let count = 0; count < MAX_STEP && delayed.first && delayed.first.score <= now; count++) {
    queue.enqueue({ ...delayed.first, delay: 0 });
  }
}

/** An empty reply says that the queue has nothing more to run, now or later. */
export function take(queue: Queue, worker: Worker): Reply {
  const { now, group } = queue.owner;
  promoteDue(queue);
  const max = queue.setting('max') ?? worker.max;
  const leftMs = queue.window.endsAt - queue.time;
  if (max !== undefined && leftMs > 0 && queue.window.started >= max)
    return { limitedMs: Math.ceil(leftMs) };
  if (queue.isPaused || queue.isMaxed) return { dueAt: 0 };
  const { next } = queue;
  if (!next) return { dueAt: queue.lines.delayed.first?.score };

  if (max !== undefined) {
    const endsAt = queue.time + Math.max(0, queue.setting('duration') ?? worker.duration ?? 0);
    queue.window =
      leftMs > 0 ? { ...queue.window, started: queue.window.started + 1 } : { started: 1, endsAt };
  }
  const { token, member, lockMs, maxStalls, name } = worker;
  queue.tables.locks.set(next.id, { token, member, deadline: group.time + lockMs, maxStalls });
  queue.emit('active', 'jobId', next.id, 'prev', 'waiting');
  const attemptsStarted = (next.details?.attemptsStarted ?? 0) + 1;
  const processedBy = name ?? next.details?.processedBy;
  return { job: queue.move(next, 'active', 0, { processedOn: now, attemptsStarted, processedBy }) };
}

function stall(queue: Queue, job: Job, maxStalls: number): void {
  const stalls = (job.details?.stalls ?? 0) + 1;
  const isScheduled =
    job.details?.scheduled && queue.tables.schedulers.has(job.details.scheduled.by);
  const deferredFailure =
    stalls > maxStalls && !isScheduled
      ? 'job stalled more than allowable limit'
      : job.details?.deferredFailure;
  queue.tables.locks.delete(job.id);
  queue.enqueue(job, { changes: { stalls, deferredFailure }, isFirst: true, priority: 0 });
  queue.emit('stalled', 'jobId', job.id);
}
