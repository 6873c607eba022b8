import { count, keptText } from '@uncorded/group/internal';
import * as z from 'zod';
import { JOB_STATES, jobSchema } from '../state/job.js';
import { CHILD_STATUSES, childSchema, draftSchema, recordSchemas } from '../state/records.js';

// The lines that an export has for a queue. Files outlive releases, so no field may change its meaning.

const queue = keptText.min(1);

/** No job is active in an export, since its worker stays behind. */
const place = { state: z.enum(JOB_STATES).exclude(['active']), score: z.number() };

const part = {
  logs: z.array(keptText).optional(),
  children: z.array(childSchema.extend({ status: z.enum(CHILD_STATUSES) })).optional(),
  /** The duplicate that is added once it has finished. */
  successor: draftSchema.optional(),
};

/** By the field that tells them apart. */
export const queueRecordSchemas = {
  job: jobSchema.omit({ id: true, serial: true }).extend({
    queue,
    job: keptText.min(1),
    ...place,
    ...part,
    /** It holds its deduplication id until it has finished. */
    hasClaim: z.literal(true).optional(),
    /** It is its scheduler's next job. */
    isUpcoming: z.literal(true).optional(),
    /** More of its log, its children or its successor follow, in lines of their own. */
    continues: z.literal(true).optional(),
  }),
  partOf: z.strictObject({
    queue,
    partOf: keptText,
    ...part,
    /** How many rows of the log came before. */
    logsFrom: count,
    /** On the last part. */
    place: z.strictObject(place).optional(),
  }),
  lastId: z.strictObject({ queue, lastId: count }),
  setting: z.strictObject({ queue, setting: keptText, value: recordSchemas.meta }),
  scheduler: z.strictObject({ queue, scheduler: keptText, value: recordSchemas.schedulers }),
  metrics: z.strictObject({ queue, metrics: keptText, value: recordSchemas.metrics }),
  /** A deduplication id with a lifetime, which ends by the wall clock. */
  deduplication: z.strictObject({
    queue,
    deduplication: keptText,
    jobId: keptText,
    expiresAt: z.number(),
  }),
};

type Schemas = typeof queueRecordSchemas;
export type QueueRecord<Name extends keyof Schemas = keyof Schemas> = z.output<Schemas[Name]>;
export type Part = Pick<QueueRecord<'partOf'>, keyof typeof part>;
