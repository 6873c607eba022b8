import { keptText, operationsOn } from '@uncorded/group/internal';
import * as z from 'zod';
import { maxEventBytesOf } from '../state/events.js';
import { bytesOfData, type Job, jobSchema } from '../state/job.js';
import type { Queue } from '../state/queue.js';
import type { Queues } from '../state/queues.js';

export const JOBS_LEVEL = 2;
export const JOBS_FULL = 'JOBS_FULL';

const refusals = [
  'no job',
  'no lock',
  'wrong lock',
  'wrong state',
  'children pending',
  'children failed',
  'no parent',
  'other parent',
  'scheduled',
  'slot taken',
  'slots taken',
  'not paused',
  'has active jobs',
] as const;

export type Refusal = (typeof refusals)[number];

const oneReplySchema = z
  .object({
    /** A copy that has reached this shows the call. */
    serial: z.number(),
    refusal: z.enum(refusals),
    number: z.number(),
    /** An `add` gives a job's id, or why it has none. */
    ids: z.array(z.union([z.string(), z.object({ refusal: z.enum(refusals) })])),
    /** The job that the caller now holds, or else how long the rate limit lasts, or when the next is due. */
    job: jobSchema,
    limitedMs: z.number(),
    dueAt: z.number(),
  })
  .partial();

/** `completeJobs` gives a reply for each job. */
export const replySchema = oneReplySchema.extend({ replies: z.array(oneReplySchema).optional() });

export type Reply = Omit<z.output<typeof replySchema>, 'job'> & { job?: Job };

export interface JobFields {
  reply?: Reply;
}

export const declare = operationsOn<Queues, JobFields>();

export const refused = (refusal: Refusal): Reply => ({ refusal });

/** Every write names its queue, and has its caller's wall time. */
const common = { queue: keptText, now: z.number() };

/** The least budget among the members, for a write that needs room. */
export const budgeted = { maxBytes: z.number() };

/** Running jobs must get on when the budget is spent, so what they write may pass it by this much. */
const OVERDRAFT = 1.25;

export const lacksRoom = ({ owner }: Queue, maxBytes: number, text: string, replaced = '') =>
  text.length > replaced.length &&
  owner.usedBytes + text.length - replaced.length > maxBytes * OVERDRAFT;

type Outcome = Reply | typeof JOBS_FULL | undefined;

/** Declares a write on one queue, which is made if it does not exist. */
export function write<Shape extends z.ZodRawShape>(
  shape: Shape,
  apply: (queue: Queue, input: z.output<z.ZodObject<Shape>>, queues: Queues) => Outcome,
) {
  type Input = z.output<z.ZodObject<Shape>> & { queue: string; now: number; maxBytes?: number };
  return declare<Input>({
    level: JOBS_LEVEL,
    input: z.object({ ...common, ...shape }) as never,
    bytes: bytesOfData,
    write(queues, input, entry) {
      queues.now = input.now;
      queues.isUrgent = false;
      if (input.maxBytes !== undefined) queues.maxEventBytes = maxEventBytesOf(input.maxBytes);
      const isNew = !queues.byName.has(input.queue);
      const queue = queues.open(input.queue);
      const reply = apply(queue, input, queues) ?? {};
      if (isNew && isBare(queue)) queues.drop(queue);
      entry.isUrgent ||= queues.isUrgent;
      if (reply === JOBS_FULL) return { ok: false, error: JOBS_FULL };
      reply.serial = queues.nextSerial();
      return { ok: reply.refusal === undefined, reply };
    },
  });
}

const isBare = ({ jobs, events, tables, window }: Queue) =>
  jobs.size + events.size + tables.meta.size + window.endsAt === 0;

/** Declares a write on a job that must exist. */
export function writeJob<Shape extends z.ZodRawShape>(
  shape: Shape,
  apply: (queue: Queue, job: Job, input: z.output<z.ZodObject<Shape>>) => Outcome,
) {
  return write({ ...shape, id: keptText }, (queue, input) => {
    const job = queue.jobs.get((input as { id: string }).id);
    return job ? apply(queue, job, input as never) : refused('no job');
  });
}
