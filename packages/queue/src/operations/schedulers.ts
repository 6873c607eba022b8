import { keptText } from '@uncorded/group/internal';
import * as z from 'zod';
import type { Job } from '../state/job.js';
import type { Queue } from '../state/queue.js';
import {
  bytesOfRecord,
  type Draft,
  draftSchema,
  type RecordOf,
  scheduleSchema,
} from '../state/records.js';
import { bytesOfDraft, create, makeRoom } from './adding.js';
import { budgeted, JOBS_FULL, refused, write } from './declare.js';

type Scheduler = RecordOf<'schedulers'>;

/** The caller works out a pattern's next time. The state does so for `every`, which has a grid to keep to. */
const iteration = { id: keptText, patternAt: z.number().optional(), draft: draftSchema };

const jobIdOf = (schedulerId: string, at: number) => `repeat:${schedulerId}:${at}`;

const nextIdOf = (id: string, { jobId, nextAt }: Scheduler) => jobId ?? jobIdOf(id, nextAt);

/** Its scheduler goes on only when it starts, so only removing the scheduler may remove it. */
export function isUpcoming(queue: Queue, { id, details }: Job): boolean {
  const scheduler = details?.scheduled && queue.tables.schedulers.get(details.scheduled.by);
  return !!scheduler && id === nextIdOf(details!.scheduled!.by, scheduler);
}

export const schedulers = {
  /** Replaces the job that has not started yet. Gives the new one's id and delay. */
  upsertScheduler: write(
    { ...budgeted, ...iteration, schedule: scheduleSchema },
    (queue, input, queues) => {
      const { id, schedule, draft, maxBytes } = input;
      const { now } = queues;
      const earlier = queue.tables.schedulers.get(id);
      const bytes = bytesOfRecord(id, schedule) + bytesOfDraft(draft);
      if (!earlier && !makeRoom(queues, bytes, maxBytes)) return JOBS_FULL;
      let pending = earlier && pendingJob(queue, id, earlier);
      // As BullMQ's tests ask, a paused queue keeps the run that is due.
      if (queue.isPaused && pending?.state === 'waiting') pending = undefined;
      const { every } = schedule;
      let { at, offset } = every
        ? firstSlot(schedule, every, earlier, !!pending, now)
        : { at: input.patternAt ?? now, offset: (pending && earlier?.offset) ?? 0 };
      const isTaken = (time: number) => (queue.jobs.get(jobIdOf(id, time)) ?? pending) !== pending;
      let jobId: string | undefined;
      if (isTaken(at) && every) {
        at += every;
        if (isTaken(at)) return refused('slots taken');
      } else if (isTaken(at)) {
        if (!pending) return refused('slot taken');
        jobId = `${jobIdOf(id, at)}-${queues.nextSerial()}`;
      }
      if (pending) queue.erase(pending.id);
      const scheduler = {
        ...schedule,
        offset,
        nextAt: at,
        jobId,
        iterations: earlier?.iterations ?? 1,
      };
      const job = begin(queue, id, scheduler, draft);
      return { ids: [job.id], number: job.delay };
    },
  ),

  /** For the job that has just started. A second start of it finds that done, so each time has one job. */
  advanceScheduler: write(
    { ...iteration, startedId: z.string().optional() },
    (queue, input, { now }) => {
      const { id, draft, startedId } = input;
      const earlier = queue.tables.schedulers.get(id);
      if (!earlier || startedId !== nextIdOf(id, earlier)) return undefined;
      const nextAt = earlier.every
        ? slotAfter(earlier, earlier.every, now)
        : (input.patternAt ?? now);
      if (queue.jobs.has(jobIdOf(id, nextAt))) {
        queue.emit('duplicated', 'jobId', jobIdOf(id, nextAt));
        return undefined;
      }
      const scheduler = {
        ...earlier,
        nextAt,
        jobId: undefined,
        iterations: earlier.iterations + 1,
      };
      return {
        ids: [begin(queue, id, scheduler, { ...draft, name: earlier.name, data: earlier.data }).id],
      };
    },
  ),

  /** Gives 1 if it was there. */
  removeScheduler: write({ id: z.string() }, (queue, { id }) => {
    const scheduler = queue.tables.schedulers.get(id);
    const pending = scheduler && pendingJob(queue, id, scheduler);
    if (pending?.state === 'delayed') {
      queue.erase(pending.id);
      queue.emit('removed', 'jobId', pending.id, 'prev', 'delayed');
    }
    return { number: Number(queue.tables.schedulers.delete(id)) };
  }),
};

export function pendingJob(queue: Queue, id: string, scheduler: Scheduler): Job | undefined {
  const job = queue.jobs.get(nextIdOf(id, scheduler));
  return job && ['delayed', 'waiting', 'prioritized'].includes(job.state) ? job : undefined;
}

/** An upsert that keeps `every` keeps the times too, so that a deploy does not shift them. */
function firstSlot(
  { startDate, offset }: z.output<typeof scheduleSchema>,
  every: number,
  earlier: Scheduler | undefined,
  isPending: boolean,
  now: number,
): { at: number; offset: number } {
  let at = now;
  if (earlier?.every === every)
    at = isPending ? earlier.nextAt : slotAfter({ nextAt: earlier.nextAt, offset }, every, now);
  else if (startDate) at = Math.max(now, startDate);
  else if (offset) at = alignedAfter(now, every, offset);
  return { at, offset: offset ?? (isPending ? earlier?.offset : undefined) ?? at % every };
}

/** Times that were missed are not made up for. */
function slotAfter(
  { nextAt, offset = 0 }: Pick<Scheduler, 'nextAt' | 'offset'>,
  every: number,
  now: number,
): number {
  return nextAt + every >= now ? nextAt + every : alignedAfter(now, every, offset);
}

function alignedAfter(now: number, every: number, offset: number): number {
  const at = now - (now % every) + offset;
  return at > now ? at : at + every;
}

function begin(queue: Queue, id: string, scheduler: Scheduler, draft: Draft): Job {
  const { now } = queue.owner;
  const delay = Math.max(0, scheduler.nextAt - now);
  queue.tables.schedulers.set(id, scheduler);
  queue.lastId++;
  const { name, data, options, priority, isLifo } = draft;
  const scheduled = { by: id, delay };
  return create(
    queue,
    nextIdOf(id, scheduler),
    { name, data, options, priority, isLifo, timestamp: now, delay },
    { scheduled },
  );
}
