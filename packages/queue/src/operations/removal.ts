import { count } from '@uncorded/group/internal';
import * as z from 'zod';
import { JOB_STATES, type Job } from '../state/job.js';
import type { Queue } from '../state/queue.js';
import { find } from '../state/queues.js';
import { CHILD_STATUSES, type ChildStatus } from '../state/records.js';
import { freeClaim } from './adding.js';
import { refused, write, writeJob } from './declare.js';
import { countOf, refile, releaseAfterRemoval, statusOf } from './flows.js';
import { isUpcoming } from './schedulers.js';

/** So many go in one entry, which then takes a few milliseconds. */
export const MAX_STEP = 2000;
const MAX_CLEANED = 10_000;
/** Their ids go in the reply, which must fit a frame. */
const MAX_CLEANED_LENGTH = 1024 * 1024;

export const removal = {
  /** Gives 1, or 0 if it or a descendant is locked. */
  removeJob: write({ id: z.string(), withChildren: z.boolean() }, (queue, { id, withChildren }) => {
    const job = queue.jobs.get(id);
    if (!job) return { number: 1 };
    if (isUpcoming(queue, job)) return refused('scheduled');
    const all = withChildren ? lineage(queue, job, CHILD_STATUSES) : [[queue, job] as const];
    if (all.some(([its, { id }]) => its.lockOf(id))) return { number: 0 };
    removeAll(all);
    return { number: 1 };
  }),

  removeUnprocessedChildren: write({ id: z.string() }, (queue, { id }) => {
    const job = queue.jobs.get(id);
    const isIdle = (its: Queue, child: Job) => child.state !== 'failed' && !its.lockOf(child.id);
    if (job) removeAll(lineage(queue, job, ['unprocessed'], isIdle).slice(1));
    return undefined;
  }),

  /** Gives 1 if its parent was waiting for it. */
  leaveParent: writeJob({}, (queue, job) => {
    if (!find(queue.owner, job.details?.parent)) return refused('no parent');
    if (statusOf(queue, job) !== 'unprocessed') return { number: 0 };
    const { queue: parentQueue, parent } = refile(queue, job, undefined)!;
    queue.amend(job, { parent: undefined });
    releaseAfterRemoval(parentQueue, parent);
    return { number: 1 };
  }),

  /** One step, which spares the jobs that came after `upTo`. Gives how many went. */
  drainQueue: write(
    { withDelayed: z.boolean(), upTo: z.number().optional() },
    (queue, { withDelayed, upTo = Infinity }) => {
      const { waiting, prioritized, delayed } = queue.lines;
      const goes = (job: Job) => Math.abs(job.serial) <= upTo && !isUpcoming(queue, job);
      const lines = withDelayed ? [waiting, prioritized, delayed] : [waiting, prioritized];
      const jobs = lines.flatMap((line) => line.find(MAX_STEP, goes)).slice(0, MAX_STEP);
      for (const job of jobs) purge(queue, job);
      return { number: jobs.length };
    },
  ),

  /** Gives their ids, and 1 if those were too long for all to go. */
  cleanQueue: write(
    { state: z.enum(JOB_STATES), before: z.number(), limit: count },
    (queue, { state, before, limit }) => {
      const goes = (job: Job) => !queue.lockOf(job.id) && !isUpcoming(queue, job);
      const most = Math.min(limit, MAX_CLEANED);
      const found = queue.lines[state].find(most, goes, before);
      let length = 0;
      const jobs = found.filter(({ id }) => {
        length += id.length;
        return length - id.length < MAX_CLEANED_LENGTH;
      });
      for (const job of jobs) purge(queue, job);
      queue.emit('cleaned', 'count', `${jobs.length}`);
      return { ids: jobs.map(({ id }) => id), number: Number(jobs.length < found.length) };
    },
  ),

  /** One step. Gives 1 while there is more. */
  obliterateQueue: write(
    { isForced: z.boolean(), most: count },
    (queue, { isForced, most }, queues) => {
      if (!queue.isPaused) return refused('not paused');
      if (queue.lines.active.size > 0 && !isForced) return refused('has active jobs');
      const step = Math.min(Math.max(1, most), MAX_STEP);
      const jobs = Object.values(queue.lines).flatMap((line) => line.slice(0, step));
      for (const job of jobs.slice(0, step)) purge(queue, job);
      if (queue.jobs.size > 0) return { number: 1 };
      queues.drop(queue);
      return { number: 0 };
    },
  ),
};

/** A job, and then those of its descendants that pass. Flows may be deep, and even circular. */
function lineage(
  queue: Queue,
  job: Job,
  statuses: readonly ChildStatus[],
  passes = (_: Queue, _child: Job) => true,
) {
  const all: [Queue, Job][] = [[queue, job]];
  const seen = new Set([job]);
  for (const [its, { id }] of all) {
    const family = its.families.get(id);
    for (const child of family ? statuses.flatMap((status) => [...family[status].values()]) : []) {
      const found = find(queue.owner, child);
      if (!found || seen.has(found[1]) || !passes(...found)) continue;
      seen.add(found[1]);
      all.push(found);
    }
  }
  return all;
}

/** Parents go before their children, so that none is released on its way out. */
function removeAll(jobs: readonly (readonly [Queue, Job])[]): void {
  for (const [queue, { id }] of jobs) {
    const job = queue.jobs.get(id)!;
    const waiting = remove(queue, job);
    if (waiting) releaseAfterRemoval(waiting.queue, waiting.parent);
    queue.emit('removed', 'jobId', id, 'prev', job.state === 'waiting' ? 'wait' : job.state);
  }
}

/** Gives its parent, if that was waiting for it and is still there. */
export function remove(queue: Queue, job: Job, { keepsClaim = false } = {}) {
  const filed = statusOf(queue, job) === 'unprocessed' ? refile(queue, job, undefined) : undefined;
  if (!keepsClaim) freeClaim(queue, job, false);
  queue.erase(job.id);
  return filed?.parent === job ? undefined : filed;
}

/** A parent that loses its last child this way goes too if it is in the same queue, and else goes on. */
function purge(queue: Queue, { id }: Job): void {
  let job = queue.jobs.get(id);
  while (job) {
    const waiting = remove(queue, job);
    if (!waiting || countOf(waiting.queue, waiting.parent.id, 'unprocessed') > 0) return;
    job =
      waiting.queue === queue && waiting.parent.state === 'waiting-children'
        ? waiting.parent
        : undefined;
    if (!job) releaseAfterRemoval(waiting.queue, waiting.parent);
  }
}
