import { once } from 'node:events';
import { UncordedError } from '@uncorded/error';
import { DEFAULT_TIMEOUT_MS, type Queues, type Reply, type Worker } from '@uncorded/queue/internal';
import type { JobJson } from 'bullmq';
import { newController, type Write } from './connection.js';
import { countOf, idOf, jobJsonOf, keepOf, nameOf } from './conversion.js';
import { EventStream } from './event-stream.js';
import type { Subject } from './refusals.js';

const DEFAULT_LOCK_MS = 30_000;
/** A wait for a delayed job looks at the wall clock this often, since that may jump. It sends nothing. */
const WALL_CHECK_MS = 100;
/** BullMQ asks again as soon as a call for a job fails. */
const FAILURE_PAUSE_MS = 1000;
/** BullMQ's word for a caller that holds no lock. */
export const NO_TOKEN = '0';

type Next = [job: JobJson | null, id: string | null, limitedMs: number, dueAt: number];

export const nextOf = ({ job, limitedMs = 0, dueAt = 0 }: Reply): Next =>
  job ? [jobJsonOf(job), job.id, 0, 0] : [null, null, limitedMs, dueAt];

/** How a worker waits for jobs, takes them and keeps their locks. */
export class Taking extends EventStream {
  readonly minimumBlockTimeout = 0.001;
  /** Its last wait ended with nothing to do, which the leader need not be asked to confirm. */
  #isIdle = false;
  #isNew = true;
  #connecting: Promise<void> | undefined;
  #patience: { blocking: AbortSignal; signal: AbortSignal } | undefined;

  /** A worker that is ready has asked for its first job, so it is idle when a job that is added next comes. */
  override async waitUntilReady(): Promise<void> {
    await super.waitUntilReady();
    if (this.#connecting) await this.#connecting;
  }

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
    if (this.#isNew) {
      this.#connecting ??= this.#connect();
      await this.#connecting;
    }
    const copy = this.jobs.context.copy();
    const mayTrustCopy = this.#isIdle && copy && copy.serial >= this.jobs.knownSerial;
    this.#isIdle = false;
    const dueAt = this.#dueAt(copy);
    if (this.jobs.isClosed || (mayTrustCopy && dueAt > this.now()))
      return nextOf({ dueAt: dueAt === Infinity ? 0 : dueAt });
    try {
      this.#checkCanFinish();
      return nextOf(await this.patiently({ op: 'takeJob', worker: this.worker(token, name) }));
    } catch (error) {
      await this.jobs.until(() => undefined, {
        timeoutMs: FAILURE_PAUSE_MS,
        signal: this.blocking.signal,
      });
      throw error;
    }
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

  protected worker(token: string | undefined, name = this.options.name): Worker {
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

  /**
   * Giving up would leave a job locked with nobody to run it, or run it again. So these calls wait
   * for as long as a lock lasts, unless the worker is closing.
   */
  protected patiently(operation: Write, subject?: Subject): Promise<Reply> {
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
      blocking.addEventListener('abort', () =>
        this.jobs.context.clock.after(DEFAULT_TIMEOUT_MS, giveUp),
      );
      this.#patience = { blocking, signal: ending.signal };
    }
    return this.write(
      operation,
      subject,
      Math.max(DEFAULT_TIMEOUT_MS, this.#lockMs()),
      this.#patience.signal,
    );
  }

  /** As if it had to connect. Code that adds listeners just after it made a worker counts on that pause. */
  async #connect(): Promise<void> {
    const { signal } = this.blocking;
    if (!signal.aborted) await Promise.race([this.listing, once(signal, 'abort')]);
    this.#isNew = false;
  }

  /** A fault that showed only once a job had run would have it run again. */
  #checkCanFinish(): void {
    const { removeOnComplete, removeOnFail, metrics } = this.options;
    keepOf(undefined, removeOnComplete);
    keepOf(undefined, removeOnFail);
    countOf('maxDataPoints', metrics?.maxDataPoints || 0);
    if (!this.jobs.isOverrun) return;
    throw new UncordedError(
      'STORE_FULL',
      'Finished jobs take far more than limits.maxJobBytes, so no job starts. Call clean(), and set removeOnComplete and removeOnFail, or raise that limit on every member.',
    );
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
}
