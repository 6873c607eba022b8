import { once } from 'node:events';
import { hasCode, UncordedError } from '@uncorded/error';
import type { QueueEvent, Queues, Reply, Worker } from '@uncorded/queue/internal';
import type {
  JobJson,
  KeepJobs,
  MinimalJob,
  MoveToDelayedOpts,
  MoveToWaitingChildrenOpts,
  RetryJobOpts,
  StreamReadRaw,
} from 'bullmq';
import { MAX_NOTE_BYTES, newController, type Write } from './connection.js';
import {
  countOf,
  idOf,
  jobJsonOf,
  jsonOf,
  keepOf,
  nameOf,
  numberOf,
  textIfAny,
} from './conversion.js';
import { Getters } from './getters.js';
import type { Subject } from './refusals.js';

const DEFAULT_LOCK_MS = 30_000;
const CALL_MS = 5000;
/** A wait for a delayed job looks at the wall clock this often, since that may jump. It sends nothing. */
const WALL_CHECK_MS = 100;
/** BullMQ asks again as soon as a call for a job fails. */
const FAILURE_PAUSE_MS = 1000;
const MAX_EVENTS_READ = 1000;
/** BullMQ's word for a caller that holds no lock. */
const NO_TOKEN = '0';

type Next = [job: JobJson | null, id: string | null, limitedMs: number, dueAt: number];

const nextOf = ({ job, limitedMs = 0, dueAt = 0 }: Reply): Next =>
  job ? [jobJsonOf(job), job.id, 0, 0] : [null, null, limitedMs, dueAt];

/** After a job has ended, BullMQ's other backends give an empty list if they have nothing to tell. */
const followerOf = (reply: Reply) =>
  (reply.job ?? reply.limitedMs ?? reply.dueAt) === undefined ? [] : nextOf(reply);

const tokenOf = (token: string | undefined) =>
  token === NO_TOKEN || token == null ? undefined : nameOf('The token', token);

/** What workers and readers of events call. */
export class Working extends Getters {
  readonly minimumBlockTimeout = 0.001;
  /** Its last wait ended with nothing to do, which the leader need not be asked to confirm. */
  #isIdle = false;
  #isNew = true;
  /** The jobs whose completion got no answer. BullMQ then tries to fail each, though it has done its work. */
  readonly #unconfirmed = new Map<string, unknown>();
  #patience: { blocking: AbortSignal; signal: AbortSignal } | undefined;

  async waitForJob(timeoutSeconds: number): Promise<{ member: string; score: number } | null> {
    const { clock } = this.jobs.context;
    const { signal } = this.blocking;
    const endsAtMs = clock.monotonic() + timeoutSeconds * 1000;
    for (
      let leftMs = timeoutSeconds * 1000;
      leftMs > 0 && !signal.aborted;
      leftMs = endsAtMs - clock.monotonic()
    ) {
      const dueAt = this.#dueAt(this.jobs.context.copy());
      if (dueAt <= clock.now()) return { member: '0', score: 0 };
      const timeoutMs =
        dueAt === Infinity ? leftMs : Math.min(leftMs, WALL_CHECK_MS, dueAt - clock.now());
      await this.jobs.until((queues) => this.#dueAt(queues) < dueAt || undefined, {
        timeoutMs,
        signal,
      });
    }
    this.#isIdle = true;
    return null;
  }

  async moveToActive(token: string, name?: string): Promise<Next> {
    if (this.#isNew) await this.#connect();
    const copy = this.jobs.context.copy();
    const mayTrustCopy = this.#isIdle && copy && copy.serial >= this.jobs.knownSerial;
    this.#isIdle = false;
    const dueAt = this.#dueAt(copy);
    if (this.jobs.isClosed || (mayTrustCopy && dueAt > this.now()))
      return nextOf({ dueAt: dueAt === Infinity ? 0 : dueAt });
    try {
      return nextOf(await this.#patiently({ op: 'takeJob', worker: this.#worker(token, name) }));
    } catch (error) {
      await this.jobs.until(() => undefined, {
        timeoutMs: FAILURE_PAUSE_MS,
        signal: this.blocking.signal,
      });
      throw error;
    }
  }

  async moveToCompleted(
    job: MinimalJob,
    value: unknown,
    remove: boolean | number | KeepJobs,
    token: string,
    fetchNext: boolean,
  ) {
    const returnValue = this.checkSize("The job's result", jsonOf(value));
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
    const reply = await this.#patiently(
      {
        op: 'delayJob',
        id: idOf(id),
        token: tokenOf(token),
        worker: options.fetchNext ? this.#worker(token) : undefined,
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
    await this.#patiently(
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
        await this.#patiently(
          { op: 'awaitChildren', id: idOf(id), token: tokenOf(token), childKey },
          subject,
        )
      ).number === 1
    );
  }

  async moveJobFromActiveToWait(id: string, token?: string): Promise<number> {
    const subject = { call: 'moveJobFromActiveToWait', id, state: 'active' };
    return (
      await this.#patiently({ op: 'returnJob', id: idOf(id), token: tokenOf(token) }, subject)
    ).number!;
  }

  async extendLock(id: string, token: string, duration: number): Promise<number> {
    return 1 - (await this.extendLocks([id], [token], duration)).length;
  }

  async extendLocks(ids: string[], tokens: string[], duration: number): Promise<string[]> {
    const locks = ids.map((id, at): [string, string] => [
      idOf(id),
      nameOf('The token', tokens[at]),
    ]);
    return (
      await this.write({ op: 'extendLocks', locks, lockMs: countOf('lockDuration', duration) })
    ).ids as string[];
  }

  async moveStalledJobsToWait(): Promise<string[]> {
    const copy = this.jobs.context.copy();
    const queue = copy?.byName.get(this.qualifiedName);
    const isQuiet = !queue || queue.lines.active.size + queue.unreportedStalls.length === 0;
    if (this.jobs.isClosed || (copy && isQuiet && copy.serial >= this.jobs.knownSerial)) return [];
    return (await this.write({ op: 'requeueStalled', maxStalls: this.#maxStalls() }))
      .ids as string[];
  }

  /** An event's id is its time and its serial. `$` stands for the moment at which this reader was listed. */
  async readEvents(after: string, timeoutMs: number): Promise<StreamReadRaw> {
    const [time = 0, serial = 0] = after === '$' ? [] : after.split('-').map(Number);
    const from = after === '$' ? await this.#start() : undefined;
    const isNew = ([its, at]: QueueEvent) =>
      from === undefined ? at > time || (at === time && its > serial) : its > from;
    const look = ({ byName }: Queues) => {
      const events = byName.get(this.qualifiedName)?.events.from(isNew, MAX_EVENTS_READ);
      return events?.length ? events : undefined;
    };
    // After `disconnect`, BullMQ may ask again before it closes, and must not spin.
    const signal = this.blocking.signal.aborted && !this.closing ? undefined : this.blocking.signal;
    const events = await this.jobs.until(look, {
      timeoutMs: signal ? timeoutMs || 2 ** 30 : WALL_CHECK_MS,
      signal,
    });
    return (
      events && [
        [this.toKey('events'), events.map(([its, at, ...fields]) => [`${at}-${its}`, fields])],
      ]
    );
  }

  /** As if it had to connect. Code that adds listeners just after it made a worker counts on that pause. */
  async #connect(): Promise<void> {
    const { signal } = this.blocking;
    if (!signal.aborted) await Promise.race([this.listing, once(signal, 'abort')]);
    this.#isNew = false;
  }

  async #start(): Promise<number> {
    const serial = (await this.listing) ?? (await this.jobs.read((queues) => queues.serial));
    this.listing = Promise.resolve(serial);
    return serial;
  }

  #dueAt(queues: Queues | undefined): number {
    return this.jobs.isClosed
      ? Infinity
      : (queues?.byName.get(this.qualifiedName)?.dueAt ?? Infinity);
  }

  #maxStalls(): number {
    return countOf('maxStalledCount', this.options.maxStalledCount ?? 1);
  }

  #lockMs(): number {
    return countOf('lockDuration', this.options.lockDuration ?? DEFAULT_LOCK_MS);
  }

  #worker(token: string | undefined, name = this.options.name): Worker {
    const { limiter } = this.options;
    const worker: Worker = {
      token: nameOf('The token', token),
      member: this.host.db.id,
      lockMs: token === NO_TOKEN ? 0 : this.#lockMs(),
      maxStalls: this.#maxStalls(),
    };
    if (name) worker.name = `${name}`;
    if (limiter)
      Object.assign(worker, {
        max: countOf("The limiter's max", limiter.max),
        duration: countOf("The limiter's duration", limiter.duration),
      });
    return worker;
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
    const takesNext = fetchNext && !this.jobs.isClosed;
    const operation = {
      op: 'finishJob',
      id: idOf(job.id),
      token: tokenOf(token),
      ...outcome,
    } as const as Extract<Write, { op: 'finishJob' }> & { now: number };
    if (takesNext) operation.worker = this.#worker(token);
    if (metrics?.maxDataPoints)
      operation.maxPoints = countOf('maxDataPoints', metrics.maxDataPoints);
    const reply = await this.#patiently(operation, {
      call: 'moveToFinished',
      id: job.id,
      state: 'active',
    });
    return { result: followerOf(reply), finishedOn: operation.now };
  }

  /**
   * Giving up would leave a job locked with nobody to run it, or run it again. So these calls wait
   * for as long as a lock lasts, unless the worker is closing.
   */
  #patiently(operation: Write, subject?: Subject): Promise<Reply> {
    const blocking = this.blocking.signal;
    if (blocking.aborted) return this.write(operation, subject);
    if (this.#patience?.blocking !== blocking) {
      const ending = newController();
      const giveUp = () =>
        ending.abort(
          new UncordedError(
            'OUTCOME_UNKNOWN',
            'The worker stopped before a majority of the voters answered.',
          ),
        );
      blocking.addEventListener('abort', () => this.jobs.context.clock.after(CALL_MS, giveUp));
      this.#patience = { blocking, signal: ending.signal };
    }
    return this.write(operation, subject, Math.max(CALL_MS, this.#lockMs()), this.#patience.signal);
  }
}
