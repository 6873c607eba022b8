import { hasCode } from '@uncorded/error';
import type { Reply } from '@uncorded/queue/internal';
import type {
  KeepJobs,
  MinimalJob,
  MoveToDelayedOpts,
  MoveToWaitingChildrenOpts,
  RetryJobOpts,
} from 'bullmq';
import { MAX_NOTE_BYTES, type Write } from './connection.js';
import { countOf, idOf, jsonOf, keepOf, nameOf, numberOf, textIfAny } from './conversion.js';
import { NO_TOKEN, nextOf, Taking } from './taking.js';

/** After a job has ended, BullMQ's other backends give an empty list if they have nothing to tell. */
const followerOf = (reply: Reply) =>
  (reply.job ?? reply.limitedMs ?? reply.dueAt) === undefined ? [] : nextOf(reply);

const tokenOf = (token: string | undefined) =>
  token === NO_TOKEN || token == null ? undefined : nameOf('The token', token);

/** The ways in which a worker gives up a job. */
export class Finishing extends Taking {
  /** The jobs whose completion got no answer. BullMQ then tries to fail each, though it has done its work. */
  readonly #unconfirmed = new Map<string, unknown>();

  async moveToCompleted(
    job: MinimalJob,
    value: unknown,
    remove: boolean | number | KeepJobs,
    token: string,
    fetchNext: boolean,
  ) {
    const returnValue = this.checkSize("The job's result", jsonOf(value));
    if (this.#unconfirmed.size > 0) this.#unconfirmed.delete(`${job.id} ${token}`);
    try {
      return await this.#finish(job, token, fetchNext, {
        returnValue,
        keep: keepOf(remove, this.options.removeOnComplete),
      });
    } catch (error) {
      if (hasCode(error, 'NO_QUORUM', 'OUTCOME_UNKNOWN', 'TOO_MANY_WAITING_CALLS'))
        this.#unconfirmed.set(`${job.id} ${token}`, error);
      throw error;
    }
  }

  async moveToFailed(
    job: MinimalJob,
    failedReason: string,
    remove: boolean | number | KeepJobs,
    token: string,
    fetchNext: boolean,
    fields?: Record<string, unknown>,
  ) {
    const failure = this.#failure(job.id, token, { ...fields, failedReason });
    const attempts = countOf('attempts', job.opts.attempts);
    return this.#finish(job, token, fetchNext, {
      failure,
      attempts,
      keep: keepOf(remove, this.options.removeOnFail),
    });
  }

  async moveToDelayed(
    id: string,
    timestamp: number,
    delay: number,
    token?: string,
    options: MoveToDelayedOpts = {},
  ) {
    const reply = await this.patiently(
      {
        op: 'delayJob',
        id: idOf(id),
        token: tokenOf(token),
        worker: options.fetchNext && this.#mayTakeNext() ? this.worker(token) : undefined,
        failure: options.fieldsToUpdate && this.#failure(id, token, options.fieldsToUpdate),
        delay: numberOf('The delay', delay),
        dueAt: numberOf('The time', timestamp + delay),
        isAttempt: !options.skipAttempt,
      },
      { call: 'moveToDelayed', id, state: 'active' },
    );
    return reply.job || reply.limitedMs ? nextOf(reply) : [];
  }

  async retryJob(
    id: string,
    lifo: boolean,
    token?: string,
    { fieldsToUpdate }: RetryJobOpts = {},
  ): Promise<void> {
    const failure = fieldsToUpdate && this.#failure(id, token, fieldsToUpdate);
    await this.patiently(
      { op: 'retryJob', id: idOf(id), token: tokenOf(token), failure, isLifo: !!lifo },
      { call: 'retryJob', id, state: 'active' },
    );
  }

  async moveToWaitingChildren(
    id: string,
    token: string,
    { child }: MoveToWaitingChildrenOpts = {},
  ): Promise<boolean> {
    const childKey = child ? nameOf("The child's key", `${child.queue}:${child.id}`) : undefined;
    const subject = { call: 'moveToWaitingChildren', id, state: 'active' };
    return (
      (
        await this.patiently(
          { op: 'awaitChildren', id: idOf(id), token: tokenOf(token), childKey },
          subject,
        )
      ).number === 1
    );
  }

  async moveJobFromActiveToWait(id: string, token?: string): Promise<number> {
    const subject = { call: 'moveJobFromActiveToWait', id, state: 'active' };
    return (await this.patiently({ op: 'returnJob', id: idOf(id), token: tokenOf(token) }, subject))
      .number!;
  }

  #mayTakeNext(): boolean {
    return !this.jobs.isClosed && !this.jobs.isOverrun;
  }

  /** Texts are cut to fit, since failing must always work. */
  #failure(
    id: string | undefined,
    token: string | undefined,
    { failedReason, stacktrace, tm }: Record<string, unknown>,
  ) {
    const unconfirmed = this.#unconfirmed.get(`${id} ${token}`);
    if (this.#unconfirmed.delete(`${id} ${token}`)) throw unconfirmed;
    const most = Math.floor(Math.min(this.jobs.context.maxValueBytes, MAX_NOTE_BYTES) / 4);
    const stackTrace = textIfAny(stacktrace);
    return {
      failedReason: textIfAny(failedReason)?.slice(0, most),
      stackTrace:
        stackTrace && stackTrace.length > most
          ? jsonOf([`${JSON.parse(stackTrace).at(-1)}`.slice(0, most)])
          : stackTrace,
      ...(tm != null && { trace: `${tm}`.slice(0, most) }),
    };
  }

  async #finish(
    job: MinimalJob,
    token: string,
    fetchNext: boolean,
    outcome: Partial<Extract<Write, { op: 'finishJob' }>>,
  ) {
    const { metrics } = this.options;
    const takesNext = fetchNext && this.#mayTakeNext();
    const operation = {
      op: 'finishJob',
      id: idOf(job.id),
      token: tokenOf(token),
      ...outcome,
    } as const as Extract<Write, { op: 'finishJob' }> & { now: number };
    if (takesNext) operation.worker = this.worker(token);
    if (metrics?.maxDataPoints)
      operation.maxPoints = countOf('maxDataPoints', metrics.maxDataPoints);
    const reply = await this.patiently(operation, {
      call: 'moveToFinished',
      id: job.id,
      state: 'active',
    });
    return { result: followerOf(reply), finishedOn: operation.now };
  }
}
