import { count, keptText } from '@uncorded/group/internal';
import * as z from 'zod';
import type { Job } from '../state/job.js';
import type { Placing, Queue } from '../state/queue.js';
import { budgeted, JOBS_FULL, lacksRoom, refused, write, writeJob } from './declare.js';
import { refile, statusOf } from './flows.js';
import { MAX_STEP } from './removal.js';

const finished = z.enum(['completed', 'failed']);

export const editing = {
  setJobData: writeJob({ ...budgeted, data: keptText }, (queue, job, { data, maxBytes }) => {
    if (lacksRoom(queue, maxBytes, data, job.data)) return JOBS_FULL;
    queue.amend({ ...job, data }, {});
    return undefined;
  }),

  setJobProgress: writeJob(
    { ...budgeted, progress: keptText },
    (queue, job, { progress, maxBytes }) => {
      if (lacksRoom(queue, maxBytes, progress, job.details?.progress)) return JOBS_FULL;
      queue.amend(job, { progress });
      queue.emit('progress', 'jobId', job.id, 'data', progress);
      return undefined;
    },
  ),

  /** Gives how many rows there are then. */
  addJobLog: writeJob(
    { ...budgeted, row: keptText, keep: count.optional() },
    (queue, { id }, { row, keep, maxBytes }) => {
      if (lacksRoom(queue, maxBytes, row)) return JOBS_FULL;
      queue.log(id, row);
      return { number: queue.trimLog(id, keep || Infinity) };
    },
  ),

  trimJobLog: write({ id: z.string(), keep: count }, (queue, { id, keep }) => ({
    number: queue.trimLog(id, keep),
  })),

  changeJobDelay: writeJob({ delay: z.number() }, (queue, job, { delay }) => {
    if (job.state !== 'delayed') return refused('wrong state');
    queue.postpone({ ...job, delay }, queue.owner.now + delay);
    return undefined;
  }),

  changeJobPriority: writeJob(
    { priority: z.number(), isLifo: z.boolean() },
    (queue, job, { priority, isLifo }) => {
      const isInLine = job.state === 'waiting' || job.state === 'prioritized';
      if (isInLine)
        queue.move(
          { ...job, priority },
          priority ? 'prioritized' : 'waiting',
          priority,
          undefined,
          isLifo,
        );
      else queue.amend({ ...job, priority }, {});
      return undefined;
    },
  ),

  promoteJob: write({ id: z.string() }, (queue, { id }) => {
    const job = queue.jobs.get(id);
    if (job?.state !== 'delayed') return refused('wrong state');
    queue.enqueue({ ...job, delay: 0 });
    return undefined;
  }),

  /** One step. Gives 1 while there may be more. */
  promoteJobs: write({ most: count }, (queue, { most }) => {
    for (const job of queue.lines.delayed.slice(0, stepOf(most)))
      queue.enqueue(job, { priority: 0 });
    return { number: Number(queue.lines.delayed.size > 0) };
  }),

  reviveJob: writeJob(
    { state: finished, isLifo: z.boolean(), resetsMade: z.boolean(), resetsStarted: z.boolean() },
    (queue, job, { state, isLifo, resetsMade, resetsStarted }) => {
      if (job.state !== state) return refused('wrong state');
      const changes = {
        ...(resetsMade && { attemptsMade: 0 }),
        ...(resetsStarted && { attemptsStarted: 0 }),
      };
      revive(queue, job, { changes, isFirst: isLifo && !job.priority });
      return undefined;
    },
  ),

  /** One step. Gives 1 while there may be more. */
  reviveJobs: write(
    { state: finished, most: count, before: z.number() },
    (queue, { state, most, before }) => {
      const jobs = queue.lines[state].find(stepOf(most), () => true, before);
      for (const job of jobs) revive(queue, job, { priority: 0 });
      return { number: Number(jobs.length === stepOf(most)) };
    },
  ),
};

const stepOf = (most: number) => Math.min(Math.max(1, most), MAX_STEP);

/** Its parent waits for it again. */
function revive(queue: Queue, job: Job, placing: Placing): void {
  const outcome = job.state === 'failed' ? { failedReason: undefined } : { returnValue: undefined };
  if (statusOf(queue, job)) refile(queue, job, 'unprocessed');
  queue.enqueue(job, {
    ...placing,
    changes: { ...outcome, ...placing.changes, finishedOn: undefined, processedOn: undefined },
  });
}
