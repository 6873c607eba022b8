import { UncordedError } from '@uncorded/error';
import { type Draft, JOB_STATES, type Reply } from '@uncorded/queue/internal';
import type {
  FinishedStatus,
  IQueueBackend,
  JobJson,
  JobProgress,
  JobsOptions,
  MinimalJob,
  ParentKeyOpts,
  RepeatableOptions,
  RetryOptions,
} from 'bullmq';
import { MAX_NOTE_BYTES } from './connection.js';
import {
  countOf,
  draftOf,
  idOf,
  jsonOf,
  nameOf,
  numberIfAny,
  numberOf,
  textIfAny,
} from './conversion.js';
import { stateOf } from './getters.js';
import { codeOf, errorOf } from './refusals.js';
import { Working } from './working.js';

/** A bulk goes in calls of about this size, so that no entry blocks a member for long. */
const BULK_BYTES = 512 * 1024;
/** A flow is one call, which must fit a frame. */
const MAX_FLOW_BYTES = 4 * 1024 * 1024;
/** About what a job takes beside its text. */
const JOB_BYTES = 256;
const MAX_FIELDS = 1000;

type Added = NonNullable<Reply['ids']>[number];
type Entry = { job: JobJson; jobId: string; parentKeyOpts?: ParentKeyOpts };
type FlowEntry = {
  jobData: JobJson;
  jobId: string;
  parentKeyOpts: ParentKeyOpts;
  prefix: string;
  queueName: string;
};

const bytesOfOne = ({ name, data, options }: Draft) =>
  JOB_BYTES + name.length + data.length + options.length;
const bytesOf = (drafts: readonly Draft[]) => drafts.reduce((sum, it) => sum + bytesOfOne(it), 0);

/** BullMQ's backend on a member. This class has what producers and administrators call. */
export class Backend extends Working implements IQueueBackend {
  forQueue(name: string, prefix = this.options.prefix): Backend {
    return new Backend(this.host, name, { ...this.options, prefix });
  }

  async addJob(job: JobJson, id: string): Promise<string> {
    const { ids } = await this.write({
      op: 'addJobs',
      drafts: [this.#draft(job, id)],
      maxBytes: this.maxBytes,
    });
    return addedId(ids![0]!, job);
  }

  async addJobs(
    entries: Entry[],
    onAdded?: (index: number, id: string) => void,
  ): Promise<string[]> {
    const parts: Draft[][] = [];
    let bytes = Infinity;
    let laterBytes = 0;
    for (const { job, jobId } of entries) {
      const draft = this.#draft(job, jobId);
      if (bytes >= BULK_BYTES) {
        parts.push([]);
        bytes = 0;
      }
      parts.at(-1)!.push(draft);
      bytes += bytesOfOne(draft);
      laterBytes += bytesOfOne(draft);
    }
    const added: Added[] = [];
    for (const drafts of parts) {
      laterBytes -= bytesOf(drafts);
      const { ids } = await this.write({
        op: 'addJobs',
        drafts,
        maxBytes: this.maxBytes,
        laterBytes,
      });
      for (const id of ids!)
        if (added.push(id) && typeof id === 'string') onAdded?.(added.length - 1, id);
    }
    return added.map((id, at) => addedId(id, entries[at]!.job));
  }

  async addFlow(entries: FlowEntry[]): Promise<[Error | null, string | number][]> {
    const drafts = entries.map(({ jobData, jobId, parentKeyOpts, prefix, queueName }) => ({
      ...this.#draft(jobData, jobId),
      queue: `${prefix}:${queueName}`,
      hasChildren: !!parentKeyOpts?.addToWaitingChildren,
    }));
    if (drafts.length > 1 && bytesOf(drafts) > MAX_FLOW_BYTES) {
      const message = `The flow is over ${MAX_FLOW_BYTES} bytes, with ${JOB_BYTES} for each job. Add some of its children afterwards, with the option "parent".`;
      throw new UncordedError('VALUE_TOO_LARGE', message);
    }
    const { ids } = await this.write({ op: 'addJobs', drafts, maxBytes: this.maxBytes });
    return ids!.map((id) => [null, typeof id === 'string' ? id : codeOf(id.refusal)!]);
  }

  async addJobScheduler(
    id: string,
    nextMillis: number,
    data: string,
    template: JobsOptions,
    repeat: RepeatableOptions,
    opts: JobsOptions,
  ): Promise<[string, number]> {
    const every = numberIfAny('every', repeat.every);
    if (every !== undefined && every < 1)
      throw new UncordedError('INVALID_OPTION', 'every must be at least 1 ms.');
    const schedule = {
      name: `${repeat.name}`,
      every,
      offset: numberIfAny('offset', repeat.offset),
      pattern: textIfAny(repeat.pattern),
      tz: textIfAny(repeat.tz),
      startDate: numberIfAny('startDate', repeat.startDate),
      endDate: numberIfAny('endDate', repeat.endDate),
      limit: numberIfAny('limit', repeat.limit),
      data: data ?? '{}',
      options: jsonOf(template),
    };
    const operation = {
      op: 'upsertScheduler',
      schedule,
      maxBytes: this.maxBytes,
      ...this.#iteration(id, nextMillis, schedule.name, data, opts),
    } as const;
    const { ids, number: delay } = await this.write(operation, { call: 'addJobScheduler' });
    return [ids![0] as string, delay!];
  }

  async updateJobSchedulerNextMillis(
    id: string,
    nextMillis: number,
    data: string,
    opts: JobsOptions,
    startedId?: string,
  ) {
    const { ids } = await this.write({
      op: 'advanceScheduler',
      startedId: idOf(startedId),
      ...this.#iteration(id, nextMillis, '', data, opts),
    });
    return (ids?.[0] as string | undefined) ?? null;
  }

  /** BullMQ takes 0 to mean that it was there. */
  async removeJobScheduler(id: string): Promise<number> {
    return 1 - (await this.write({ op: 'removeScheduler', id: idOf(id) })).number!;
  }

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

  async remove(id: string, withChildren: boolean): Promise<number> {
    return (
      await this.write(
        { op: 'removeJob', id: idOf(id), withChildren: !!withChildren },
        { call: 'removeJob', id },
      )
    ).number!;
  }

  async removeUnprocessedChildren(id: string): Promise<void> {
    await this.write({ op: 'removeUnprocessedChildren', id: idOf(id) });
  }

  async removeChildDependency(id: string, parentKey: string): Promise<boolean> {
    return (
      (
        await this.write(
          { op: 'leaveParent', id: idOf(id) },
          { call: 'removeChildDependency', id, parentKey },
        )
      ).number === 1
    );
  }

  async removeDeduplicationKey(id: string, jobId?: string): Promise<number> {
    return (
      await this.write({
        op: 'freeDeduplicationId',
        id: idOf(id),
        jobId: jobId == null ? undefined : idOf(jobId),
      })
    ).number!;
  }

  deleteDeduplicationKey(id: string): Promise<number> {
    return this.removeDeduplicationKey(id);
  }

  async pause(isPaused: boolean): Promise<void> {
    await this.write({ op: 'pauseQueue', isPaused: !!isPaused });
  }

  /** In steps, which spare the jobs that are added meanwhile. */
  async drain(withDelayed: boolean): Promise<void> {
    let step = await this.write({ op: 'drainQueue', withDelayed: !!withDelayed });
    const upTo = step.serial;
    while (step.number)
      step = await this.write({ op: 'drainQueue', withDelayed: !!withDelayed, upTo });
  }

  async cleanJobsByState(type: string, before: number, limit = 0): Promise<string[]> {
    const state = stateOf(type);
    if (!JOB_STATES.includes(state)) return [];
    const most = countOf('limit', limit) || Number.MAX_SAFE_INTEGER;
    const step = { op: 'cleanQueue', state, before: numberOf('The grace period', before) } as const;
    const cleaned: string[] = [];
    for (;;) {
      const { ids, number: isCutShort } = await this.write({
        ...step,
        limit: most - cleaned.length,
      });
      cleaned.push(...(ids as string[]));
      if (!isCutShort) return cleaned;
    }
  }

  async obliterate({ force, count }: { force: boolean; count: number }): Promise<number> {
    return (
      await this.write(
        { op: 'obliterateQueue', isForced: !!force, most: countOf('count', count) },
        { call: 'obliterate' },
      )
    ).number!;
  }

  /** A job is in exactly one state's line, so none can be an orphan. */
  async removeOrphanedJobs(): Promise<number> {
    return 0;
  }

  /** Only Redis ever held such a key. */
  async removeDeprecatedPriorityKey(): Promise<number> {
    return 0;
  }

  async setQueueMeta(values: Record<string, string | number>): Promise<number> {
    return (await this.write({ op: 'setQueueMeta', fields: this.#fields(values) })).number!;
  }

  async removeQueueMetaFields(fields: string[]): Promise<number> {
    return (await this.write({ op: 'removeQueueMeta', fields: fields.map(idOf) })).number!;
  }

  async setRateLimit(durationMs: number): Promise<void> {
    await this.write({ op: 'limitQueue', durationMs: countOf('The duration', durationMs) });
  }

  async removeRateLimitKey(): Promise<number> {
    return (await this.write({ op: 'limitQueue', durationMs: 0 })).number!;
  }

  async trimEvents(most: number): Promise<number> {
    return (await this.write({ op: 'trimQueueEvents', most: countOf('The length', most) })).number!;
  }

  async publishEvent(
    { event, ...rest }: Record<string, string | number>,
    most: number,
  ): Promise<string> {
    const operation = {
      op: 'publishQueueEvent',
      name: nameOf("The event's name", event),
      fields: this.#fields(rest),
      most: countOf('maxEvents', most),
    } as const;
    const { number: time, serial } = await this.write(operation);
    return `${time}-${serial! - 1}`;
  }

  #draft(job: Parameters<typeof draftOf>[0], id: unknown): Draft {
    const draft = draftOf(job, id);
    this.checkSize("The job's data", draft.data);
    this.checkSize("The text of the job's options", draft.options, MAX_NOTE_BYTES);
    return draft;
  }

  #iteration(
    id: string,
    nextMillis: number | undefined,
    name: string,
    data: string,
    opts: JobsOptions,
  ) {
    const draft = this.#draft(
      { name, data, opts: { ...opts, delay: undefined }, timestamp: 0 },
      undefined,
    );
    return { id: idOf(id), patternAt: numberIfAny('The next time', nextMillis), draft };
  }

  #fields(values: Record<string, unknown>): [string, string][] {
    const fields = Object.entries(values).map(([name, value]): [string, string] => [
      name,
      `${value}`,
    ]);
    if (fields.length > MAX_FIELDS)
      throw new UncordedError('VALUE_TOO_LARGE', `There are over ${MAX_FIELDS} fields.`);
    this.checkSize('The text of the fields', fields.join());
    return fields;
  }
}

function addedId(added: Added, { parentKey }: JobJson): string {
  if (typeof added === 'string') return added;
  throw errorOf(added.refusal, { call: 'addJob', parentKey });
}

function checkFinished(state: unknown): FinishedStatus {
  if (state === 'completed' || state === 'failed') return state;
  throw new UncordedError('INVALID_OPTION', "The state must be 'completed' or 'failed'.");
}
