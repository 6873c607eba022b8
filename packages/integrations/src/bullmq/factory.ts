import { UncordedError } from '@uncorded/error';
import { checkOptions } from '@uncorded/error/internal';
import type { Db, Member } from '@uncorded/member';
import * as bullmq from 'bullmq';
import { Backend } from './backend.js';

export interface QueueBackendOptions {
  /** Lets it run without a `dataDir`. Jobs then last only while some member does. */
  inMemory?: boolean;
}

/** For BullMQ's `setDefaultBackendFactory` or `withBackend`. It ignores `connection`. */
export function queueBackend(db: Db, options?: QueueBackendOptions): bullmq.BackendFactory {
  const { inMemory } = checkOptions(options, ['inMemory']);
  if (!('setDefaultBackendFactory' in bullmq)) {
    throw new UncordedError(
      'INVALID_OPTION',
      'uncorded/bullmq needs BullMQ 6 or later, which takes other backends than Redis. Run "npm install bullmq@6".',
    );
  }
  const jobs = (db as Member).atomic?.jobs;
  if (!jobs)
    throw new UncordedError(
      'NO_VOTERS',
      'Jobs need the atomic tier. Give every member the option "voters", such as 3.',
    );
  if (!jobs.context.hasDisk && inMemory !== true) {
    throw new UncordedError(
      'INVALID_OPTION',
      'Without a "dataDir", every job is lost when all members stop. Give each member one, or pass { inMemory: true }.',
    );
  }
  return (name, queueOptions, role) => new Backend({ db, jobs }, name, queueOptions, role);
}
