import type { Raft } from '@uncorded/raft';
import type { Batch, Calls, DueAnswer } from '../state/calls.js';
import { FULL, type Operation, type Result } from '../state/kind.js';
import type { Machine } from '../state/machine.js';
import type { Chunk } from '../state/snapshot.js';
import type { State } from '../state/state.js';
import type { GroupClock } from './group-clock.js';
import type { WallAnchor } from './wall-anchor.js';

/** An entry is closed once it reaches this. Only a single large value makes it longer. */
const BATCH_BYTES = 256 * 1024;
/** While anything has a deadline, the log's time is no further behind than this. */
const TIME_ENTRY_INTERVAL_MS = 1000;

/** The level that brought skipped time. */
const SKIPPING_LEVEL = 2;

/** Calls as they came in one frame, and the way back to their caller. */
export interface Request extends Calls {
  answer(answers: DueAnswer[]): void;
}

export function refuse(request: Request): void {
  request.answer(request.calls.map(({ serial }) => ({ serial })));
}

export interface LeadershipOptions {
  readonly machine: Machine;
  readonly anchor: WallAnchor;
  maxBytes(): number;
}

/** Serves calls for one term in office. Those of one turn share an entry, or a round of heartbeats. */
export class Leadership {
  readonly term: number;
  /** It has answered an urgent read. Its owner clears this. */
  hasUrgentRead = false;
  readonly #raft: Raft<Batch, Chunk>;
  readonly #state: State;
  readonly #clock: GroupClock;
  readonly #machine: Machine;
  readonly #maxBytes: () => number;
  /** By the index of the entry that they wait for. */
  readonly #proposed = new Map<number, Request[]>();
  #queue: Request[] = [];
  readonly #anchor: WallAnchor;
  /** The highest in the log. */
  readonly #level: () => number;
  #stampedAt = -Infinity;
  #hasEnded = false;
  #stampedSkipMs: number;
  /** Nothing is stamped or read until the voters have had their say on the time. */
  #isTimeOpen = true;
  /** Meanwhile, the token of the round of heartbeats that shows a majority to be awake. */
  #rollCall: Request[] | undefined;

  constructor(
    raft: Raft<Batch, Chunk>,
    state: State,
    clock: GroupClock,
    options: LeadershipOptions,
    level: () => number,
  ) {
    this.term = raft.term;
    this.#raft = raft;
    this.#state = state;
    this.#clock = clock;
    this.#machine = options.machine;
    this.#maxBytes = options.maxBytes;
    this.#anchor = options.anchor;
    this.#level = level;
    clock.beginTerm(state, raft.unapplied());
    this.#stampedSkipMs = clock.skippedMs;
    this.#consultClocks();
  }

  add(request: Request): void {
    if (this.#machine.areWithin(this.#state.level, request)) this.#queue.push(request);
    else refuse(request);
  }

  raiseLevel(level: number): boolean {
    return this.#propose([], level);
  }

  tick(): void {
    this.#consultClocks();
    const { now } = this.#clock;
    const { hasDeadlines, nextDeadline } = this.#state;
    const isDue = hasDeadlines && now - this.#stampedAt >= TIME_ENTRY_INTERVAL_MS;
    if (isDue || (this.#stampedAt < nextDeadline && nextDeadline <= now)) this.#propose([]);
  }

  flush(): void {
    if (this.#queue.length === 0) return;
    if (this.#isTimeOpen || this.#anchor.isAhead) this.#consultClocks();
    if (this.#isTimeOpen) return;
    let requests: Request[] = [];
    let bytes = 0;
    for (const request of this.#queue.splice(0)) {
      const requestBytes = this.#machine.bytesOfCalls(request);
      if (bytes + requestBytes > BATCH_BYTES) {
        this.#submit(requests);
        requests = [];
        bytes = 0;
      }
      requests.push(request);
      bytes += requestBytes;
    }
    this.#submit(requests);
  }

  /** `results` are those of each request's writes, in order. */
  applied(index: number, results: (Result | undefined)[][]): void {
    const requests = this.#proposed.get(index) ?? [];
    this.#proposed.delete(index);
    for (const [at, request] of requests.entries()) this.#answer(request, results[at]!);
  }

  confirmed(token: unknown): void {
    if (token === this.#rollCall) this.#clock.majorityAnswered();
    for (const request of token as Request[]) this.#answer(request, []);
  }

  /** Those that were proposed get no answer: the next leader may still commit them. */
  end(): void {
    this.#hasEnded = true;
    for (const request of this.#queue.splice(0)) refuse(request);
  }

  #consultClocks(): void {
    const verdict =
      this.#level() >= SKIPPING_LEVEL ? this.#clock.consult(this.#raft.seats) : 'agreed';
    this.#isTimeOpen = verdict === 'open';
    if (!this.#isTimeOpen) this.#rollCall = undefined;
    else if (!this.#rollCall) {
      this.#rollCall = [];
      this.#raft.read(this.#rollCall);
    }
    // An entry moves every voter's anchor, which ends a dispute. The first of a term goes at once,
    // or elections that follow each other quickly would stop the time.
    const isDue = verdict === 'disputed' || this.#stampedAt === -Infinity;
    if (isDue || this.#clock.skippedMs > this.#stampedSkipMs) this.#propose([]);
  }

  #submit(requests: Request[]): void {
    if (requests.length === 0) return;
    const { now } = this.#clock;
    const needsEntry =
      this.#clock.skippedMs > this.#state.skippedMs ||
      requests.some(({ calls }) =>
        calls.some(({ operation }) => this.#machine.needsEntry(this.#state, operation, now)),
      );
    // Reads ride along with an entry, since committing that shows who leads just as well.
    if (!(needsEntry ? this.#propose(requests) : this.#raft.read(requests)))
      requests.forEach(refuse);
  }

  #propose(requests: Request[], level?: number): boolean {
    if (this.#isTimeOpen) return false;
    const time = this.#clock.now;
    const skippedMs =
      this.#clock.skippedMs > this.#stampedSkipMs ? this.#clock.skippedMs : undefined;
    const isFull = this.#state.sharedBytes >= this.#maxBytes();
    const callers = requests.map((request) => this.#writesOf(request));
    const index = this.#raft.propose({ time, isFull, callers, level, skippedMs });
    if (index === undefined) return false;
    this.#stampedAt = time;
    this.#stampedSkipMs = this.#clock.skippedMs;
    if (requests.length > 0) this.#proposed.set(index, requests);
    return true;
  }

  #writesOf({ session, floor, calls }: Calls): Calls {
    const writes = calls.filter(({ operation }) => !this.#machine.isRead(operation));
    return { session, floor, calls: writes };
  }

  /** Any later state is as good as the confirmed one, until a recovery applies what was never committed. */
  readonly #read = (operation: Operation) =>
    this.#hasEnded ? undefined : this.#machine.read(this.#state, operation);

  #answer(request: Request, results: readonly (Result | undefined)[]): void {
    const answers: DueAnswer[] = [];
    let writes = 0;
    let whyFull: object | undefined;
    for (const { serial, operation } of request.calls) {
      if (this.#machine.isRead(operation)) {
        this.hasUrgentRead ||= this.#machine.isUrgentRead(operation);
        answers.push({ serial, read: { operation, run: this.#read } });
        continue;
      }
      const result = results[writes++];
      if (result && result.error === FULL.error) {
        // Added here, and not as the entry is applied: voters erase what has expired at different times.
        whyFull ??= Object.assign({}, ...this.#state.parts.map((part) => part.whyFull?.()));
        answers.push({ serial, result: { ...result, ...whyFull } });
      } else if (result) answers.push({ serial, result });
    }
    request.answer(answers);
  }
}
