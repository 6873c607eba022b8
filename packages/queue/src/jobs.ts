import { UncordedError } from '@uncorded/error';
import { type CallerOf, DEFAULT_TIMEOUT_MS } from '@uncorded/group/internal';
import type { Clock } from '@uncorded/transport';
import { oncePerTurn } from '@uncorded/transport/internal';
import { Joiner } from './joining.js';
import type { JobOperation } from './kind.js';
import type { JobFields, Reply } from './operations/declare.js';
import { JOB_STATES, type JobState } from './state/job.js';
import type { Queues } from './state/queues.js';

const MAX_LISTED_QUEUES = 100;
/** Finished jobs may pass the budget by half, and a small one by this much. */
const LEAST_OVERRUN_BYTES = 8 * 1024 * 1024;

/** What jobs need of their member. */
export interface JobsContext {
  readonly caller: CallerOf<JobOperation, JobFields>;
  readonly clock: Clock;
  readonly maxValueBytes: number;
  readonly hasDisk: boolean;
  memberId(): string;
  /** The least budget among the members. */
  maxBytes(): number;
  copy(): Queues | undefined;
}

export interface JobStats {
  /** What counts against `maxBytes`. */
  bytes: number;
  maxBytes: number;
  queueCount: number;
  /** The oldest hundred, so that stats and metrics stay small. */
  queues: { name: string; isPaused: boolean; counts: Record<JobState, number> }[];
}

export interface WaitOptions {
  readonly timeoutMs: number;
  readonly signal?: AbortSignal;
  /** Whether the wait keeps the process alive. The default is true. */
  readonly keepAlive?: boolean;
}

/** One member's way to the queues. It writes through the log, and reads and waits on its own copy. */
export class Jobs {
  /** To be called when the copy has changed. */
  readonly changed: () => void;
  /** The highest serial that this member has been told of. */
  knownSerial = 0;
  /** Its member is closing, and takes no more jobs. */
  isClosed = false;
  readonly #waits = new Set<() => void>();
  /** The reads of one turn share a question to the leader. */
  readonly #nextBarriers = new Map<boolean, Promise<number>>();
  readonly #joiner: Joiner;
  #hasTaken = false;

  constructor(readonly context: JobsContext) {
    this.#joiner = new Joiner(context.caller.turnEnd, async (operation, timeoutMs, signal) => {
      const reply = (await context.caller.call(operation, timeoutMs, signal)).reply!;
      this.knownSerial = Math.max(this.knownSerial, reply.serial!);
      return reply;
    });
    const look = oncePerTurn(context.clock, () => {
      for (const wait of [...this.#waits]) wait();
    });
    this.changed = () => {
      if (this.#waits.size > 0) look();
    };
  }

  /**
   * Finishing always works, so results that are kept could fill every member's heap. Workers start
   * no job while this holds. Jobs that only wait never cause it, since running them is the cure.
   */
  get isOverrun(): boolean {
    const queues = this.context.copy();
    if (!queues || queues.usedBytes <= LEAST_OVERRUN_BYTES) return false;
    const maxBytes = this.context.maxBytes();
    const ceiling = maxBytes + Math.max(maxBytes / 2, LEAST_OVERRUN_BYTES);
    return queues.usedBytes > ceiling && queues.finishedBytes > maxBytes / 2;
  }

  write(
    operation: JobOperation,
    timeoutMs = DEFAULT_TIMEOUT_MS,
    signal?: AbortSignal,
  ): Promise<Reply> {
    this.#hasTaken ||= operation.op === 'takeJob';
    return this.#joiner.write(operation, timeoutMs, signal);
  }

  /** Looks at the copy once that shows every earlier write. The time is fresh only with `needsTime`. */
  async read<T>(look: (queues: Queues, time: number) => T, needsTime = false): Promise<T> {
    if (!this.#nextBarriers.has(needsTime))
      this.#nextBarriers.set(needsTime, this.#barrier(needsTime));
    const time = await this.#nextBarriers.get(needsTime)!;
    const copy = this.context.copy();
    if (!copy) throw behind();
    return look(copy, time);
  }

  /** Resolves with the first result of `look` that is defined, or with `undefined` once the wait has ended. */
  until<T>(
    look: (queues: Queues) => T | undefined,
    { timeoutMs, signal, keepAlive = true }: WaitOptions,
  ): Promise<T | undefined> {
    const { clock, copy } = this.context;
    const find = () => {
      const queues = copy();
      return queues && look(queues);
    };
    const found = find();
    if (found !== undefined || signal?.aborted) return Promise.resolve(found);
    return new Promise((resolve) => {
      const end = (result?: T) => {
        this.#waits.delete(wait);
        timer.cancel();
        signal?.removeEventListener('abort', giveUp);
        resolve(result);
      };
      const giveUp = () => end();
      const wait = () => {
        const result = find();
        if (result !== undefined) end(result);
      };
      const timer = clock.after(timeoutMs, giveUp, { keepAlive: keepAlive && !this.isClosed });
      signal?.addEventListener('abort', giveUp);
      this.#waits.add(wait);
    });
  }

  /** Its jobs count as stalled at once. The write is harmless if another member has made it already. */
  memberEnded(member: string): void {
    this.#joiner.flush();
    const queues = this.context.copy();
    const isOurs = member === this.context.memberId() && this.#hasTaken;
    const tables = queues
      ? [queues.clients, ...Array.from(queues.byName.values(), (it) => it.tables.locks)]
      : [];
    if (!isOurs && !tables.some((table) => [...table.values()].some((it) => it.member === member)))
      return;
    const operation = {
      op: 'abandonMember',
      queue: '',
      now: this.context.clock.now(),
      member,
    } as const;
    this.write(operation).catch(() => {});
  }

  /** As this member's copy has them. */
  stats(): JobStats {
    const copy = this.context.copy();
    const queues: JobStats['queues'] = [];
    for (const { name, isPaused, lines } of copy?.byName.values() ?? []) {
      const counts = Object.fromEntries(JOB_STATES.map((state) => [state, lines[state].size]));
      const listed = queues.push({ name, isPaused, counts: counts as Record<JobState, number> });
      if (listed === MAX_LISTED_QUEUES) break;
    }
    const queueCount = copy?.byName.size ?? 0;
    return { bytes: copy?.usedBytes ?? 0, maxBytes: this.context.maxBytes(), queueCount, queues };
  }

  async #barrier(needsTime: boolean): Promise<number> {
    await undefined;
    this.#nextBarriers.delete(needsTime);
    const { serial, number: time } = await this.write({ op: 'jobsSerial', needsTime });
    const hasReached = (queues: Queues) => queues.serial >= serial! || undefined;
    if (!(await this.until(hasReached, { timeoutMs: DEFAULT_TIMEOUT_MS }))) throw behind();
    return time!;
  }
}

const behind = () =>
  new UncordedError(
    'TIMEOUT',
    `This member's copy of the jobs did not catch up in ${DEFAULT_TIMEOUT_MS} ms. See health().`,
  );
