import { UncordedError } from '@uncorded/error';
import type { FinishedStatus, JobProgress, MinimalJob, RetryOptions } from 'bullmq';
import { MAX_NOTE_BYTES } from './connection.js';
import { countOf, idOf, jsonOf, numberOf } from './conversion.js';
import { Scheduling } from './scheduling.js';

/** Changes to jobs that are there. */
export class Editing extends Scheduling {
  async updateData(job: MinimalJob, value: unknown): Promise<void> {
    const data = this.checkSize("The job's data", jsonOf(value));
    await this.write(
      { op: 'setJobData', id: idOf(job.id), data, maxBytes: this.maxBytes },
      { call: 'updateData', id: job.id },
    );
  }

  async updateProgress(id: string, value: JobProgress): Promise<void> {
    const progress = this.checkSize("The job's progress", jsonOf(value), MAX_NOTE_BYTES);
    await this.write(
      { op: 'setJobProgress', id: idOf(id), progress, maxBytes: this.maxBytes },
      { call: 'updateProgress', id },
    );
  }

  async addLog(id: string, text: string, keepLogs?: number): Promise<number> {
    const row = this.checkSize('The row of the log', `${text}`);
    const operation = {
      op: 'addJobLog',
      id: idOf(id),
      row,
      keep: countOf('keepLogs', keepLogs),
      maxBytes: this.maxBytes,
    } as const;
    return (await this.write(operation, { call: 'addLog', id })).number!;
  }

  async clearLogs(id: string, keepLogs?: number): Promise<void> {
    await this.write({ op: 'trimJobLog', id: idOf(id), keep: countOf('keepLogs', keepLogs) });
  }

  async changeDelay(id: string, delay: number): Promise<void> {
    await this.write(
      { op: 'changeJobDelay', id: idOf(id), delay: numberOf('The delay', delay) },
      { call: 'changeDelay', id, state: 'delayed' },
    );
  }

  async changePriority(id: string, priority?: number, lifo?: boolean): Promise<void> {
    await this.write(
      {
        op: 'changeJobPriority',
        id: idOf(id),
        priority: numberOf('priority', priority ?? 0),
        isLifo: !!lifo,
      },
      { call: 'changePriority', id },
    );
  }

  async promote(id: string): Promise<void> {
    await this.write({ op: 'promoteJob', id: idOf(id) }, { call: 'promote', id, state: 'delayed' });
  }

  async promoteJobs(count = 1000): Promise<number> {
    return (await this.write({ op: 'promoteJobs', most: countOf('count', count) })).number!;
  }

  async retryFinishedJob(
    { id, opts }: MinimalJob,
    state: FinishedStatus,
    resets: RetryOptions = {},
  ): Promise<void> {
    const flags = {
      isLifo: !!opts.lifo,
      resetsMade: !!resets.resetAttemptsMade,
      resetsStarted: !!resets.resetAttemptsStarted,
    };
    await this.write(
      { op: 'reviveJob', id: idOf(id), state: checkFinished(state), ...flags },
      { call: 'reprocessJob', id, state },
    );
  }

  async retryFinishedJobs(
    state: FinishedStatus = 'failed',
    count = 1000,
    before = this.now(),
  ): Promise<number> {
    const operation = {
      op: 'reviveJobs',
      state: checkFinished(state),
      most: countOf('count', count),
      before: numberOf('timestamp', before),
    } as const;
    // All steps go by one time, or a job that has finished again meanwhile would be retried twice.
    while ((await this.write({ ...operation })).number);
    return 0;
  }
}

function checkFinished(state: unknown): FinishedStatus {
  if (state === 'completed' || state === 'failed') return state;
  throw new UncordedError('INVALID_OPTION', "The state must be 'completed' or 'failed'.");
}
