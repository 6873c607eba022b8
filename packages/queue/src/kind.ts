import { UncordedError } from '@uncorded/error';
import type { Kind, OperationOf } from '@uncorded/group/internal';
import * as z from 'zod';
import { adding } from './operations/adding.js';
import { JOBS_FULL, type JobFields, replySchema } from './operations/declare.js';
import { editing } from './operations/editing.js';
import { finishing } from './operations/finishing.js';
import { removal } from './operations/removal.js';
import { restoring } from './operations/restoring.js';
import { schedulers } from './operations/schedulers.js';
import { settings } from './operations/settings.js';
import { taking } from './operations/taking.js';
import { bytesOfData } from './state/job.js';
import { Queues } from './state/queues.js';
import { itemSchemas } from './state/snapshot.js';

const operations = {
  ...adding,
  ...taking,
  ...finishing,
  ...editing,
  ...removal,
  ...schedulers,
  ...settings,
  ...restoring,
};

export type JobOperation = OperationOf<typeof operations>;

export const queueKind: Kind<Queues, JobFields> = {
  create: (group) => new Queues(group),
  operations,
  results: z.object({ reply: replySchema.optional() }),
  resultBytes: ({ reply }) => (reply ? bytesOfData(reply) : 0),
  items: itemSchemas,
  errors: {
    [JOBS_FULL]: () =>
      new UncordedError(
        'STORE_FULL',
        'The jobs have used up their budget, and nothing was changed. Remove finished jobs, as removeOnComplete and removeOnFail do, or raise limits.maxJobBytes on every member.',
      ),
  },
};
