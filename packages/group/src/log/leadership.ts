import type { Raft, Reader } from '@uncorded/raft';
import type { Batch, Calls, DueAnswer, ReadPoint } from '../state/calls.js';
import { FULL, type Operation, type Result } from '../state/kind.js';
import type { Machine } from '../state/machine.js';
import type { Chunk } from '../state/snapshot.js';
import type { State } from '../state/state.js';
import type { Announcer } from './announcer.js';
import type { GroupClock } from './group-clock.js';
import type { WallAnchor } from './wall-anchor.js';

/** An entry is closed once it reaches this. Only a single large value makes it longer. */
const BATCH_BYTES = 256 * 1024;
/** While anything has a deadline, the log's time is no further behind than this. */
const TIME_ENTRY_INTERVAL_MS = 1000;
/** With less room than this, an entry waits until the one before it is applied. */
const NEARLY_FULL_BYTES = 4 * 1024 * 1024;
/** Entries that follow each other closer than this go at once only to the one voter that they need. */
const BURST_MS = 2;

/** The level that brought skipped time. */
const SKIPPING_LEVEL = 2;

/** Calls as they came in one frame, and the way back to their caller. */
export interface Request extends Calls {
  /** The caller's voter id, if they came straight from it. */
  readonly voterId?: string | undefined;
  answer(answers: DueAnswer[]): void;
}

/** A member asks how far its own copy must be for the reads that it has begun. */
export interface IndexRequest extends Reader {
  /** With nothing, it must send its reads instead. */
  answer(point?: ReadPoint): void;
}

export function refuse(request: Request): void {
  request.answer(request.calls.map(({ serial }) => ({ serial })));
}

export interface LeadershipOptions {
  readonly machine: Machine;
  readonly anchor: WallAnchor;
  maxBytes(): number;
}

/** What a leadership needs of the holder of its log. */
export interface Office {
  readonly raft: Raft<Batch, Chunk>;
  readonly state: State;
  /** The highest in the log. */
  readonly level: number;
  readonly announcer: Announcer;
  wake(): void;
}

/** Serves calls for one term in office. Those of one turn share an entry, or a round of heartbeats. */
export class Leadership {
  readonly term: number;
  readonly #office: Office;
  readonly #raft: Raft<Batch, Chunk>;
  readonly #state: State;
  readonly #clock: GroupClock;
  readonly #machine: Machine;
  readonly #maxBytes: () => number;
  /** By the index of the entry that they wait for. */
  readonly #proposed = new Map<number, Request[]>();
  #queue: Request[] = [];
  #indexRequests: IndexRequest[] = [];
  readonly #anchor: WallAnchor;
  #sentToAllAt = -Infinity;
  #stampedAt = -Infinity;
  #hasEnded = false;
  #stampedSkipMs: number;
  /** Nothing is stamped or read until the voters have had their say on the time. */
  #isTimeOpen = true;
  /** Meanwhile, the token of the round of heartbeats that shows a majority to be awake. */
  #rollCall: (() => void) | undefined;

  constructor(office: Office, clock: GroupClock, options: LeadershipOptions) {
    const { raft, state } = office;
    this.#office = office;
    this.term = raft.term;
    this.#raft = raft;
    this.#state = state;
    this.#clock = clock;
    this.#machine = options.machine;
    this.#maxBytes = options.maxBytes;
    this.#anchor = options.anchor;
    clock.beginTerm(state, raft.unapplied());
    this.#stampedSkipMs = clock.skippedMs;
    this.#consultClocks();
  }

  add(request: Request): void {
    if (this.#machine.areWithin(this.#state.level, request)) this.#queue.push(request);
    else refuse(request);
  }

  addIndexRequest(request: IndexRequest): void {
    this.#indexRequests.push(request);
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
    if (this.#queue.length + this.#indexRequests.length === 0) return;
    if (this.#isTimeOpen || this.#anchor.isAhead) this.#consultClocks();
    if (this.#isTimeOpen) return;
    // A caller may already know that its last write has made room, or has taken the last of it.
    if (this.#proposed.size > 0 && this.#state.sharedBytes + NEARLY_FULL_BYTES >= this.#maxBytes())
      return;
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
    // After the writes, so that a member's read shows those that it made before.
    for (const request of this.#indexRequests.splice(0)) this.#findReadPoint(request);
  }

  /** `results` are those of each request's writes, in order. */
  applied(index: number, results: (Result | undefined)[][]): void {
    const requests = this.#proposed.get(index) ?? [];
    this.#proposed.delete(index);
    if (this.#queue.length + this.#indexRequests.length > 0) this.#office.wake();
    for (const [at, request] of requests.entries()) {
      const { voterId, session } = request;
      const committed = voterId && session ? this.#raft.followers().get(voterId)?.committed : 0;
      this.#answer(request, results[at]!, index <= (committed ?? 0));
    }
  }

  /** Those that were proposed get no answer: the next leader may still commit them. */
  end(): void {
    this.#hasEnded = true;
    for (const request of this.#queue.splice(0)) refuse(request);
    for (const request of this.#indexRequests.splice(0)) request.answer();
  }

  #consultClocks(): void {
    const verdict =
      this.#office.level >= SKIPPING_LEVEL ? this.#clock.consult(this.#raft.seats) : 'agreed';
    this.#isTimeOpen = verdict === 'open';
    if (!this.#isTimeOpen) this.#rollCall = undefined;
    else if (!this.#rollCall) {
      const rollCall = () => rollCall === this.#rollCall && this.#clock.majorityAnswered();
      this.#rollCall = rollCall;
      this.#raft.read(rollCall);
    }
    // An entry moves every voter's anchor, which ends a dispute. The first of a term goes at once,
    // or elections that follow each other quickly would stop the time.
    const isDue = verdict === 'disputed' || this.#stampedAt === -Infinity;
    if (isDue || this.#clock.skippedMs > this.#stampedSkipMs) this.#propose([]);
  }

  #submit(requests: Request[]): void {
    if (requests.length === 0) return;
    const { now } = this.#clock;
    const answerReads = () => {
      // The entries that the reads waited for may have brought something that has expired since.
      if (this.#needEntry(requests, now)) {
        this.#queue.unshift(...requests);
        this.#office.wake();
      } else for (const request of requests) this.#answer(request, [], false);
    };
    // Reads ride along with an entry, since committing that shows who leads just as well.
    if (!(this.#needEntry(requests, now) ? this.#propose(requests) : this.#raft.read(answerReads)))
      requests.forEach(refuse);
  }

  get #isSkipping(): boolean {
    return this.#clock.skippedMs > this.#state.skippedMs;
  }

  #needEntry(requests: Request[], time: number): boolean {
    return (
      this.#isSkipping ||
      requests.some(({ calls }) =>
        calls.some(({ operation }) => this.#machine.needsEntry(this.#state, operation, time)),
      )
    );
  }

  #findReadPoint(request: IndexRequest): void {
    const point = { index: this.#raft.last.index, time: this.#clock.now };
    if (this.#isSkipping || !this.#raft.read(() => request.answer(point), request))
      request.answer();
  }

  #propose(requests: Request[], level?: number): boolean {
    if (this.#isTimeOpen) return false;
    const time = this.#clock.now;
    const skippedMs =
      this.#clock.skippedMs > this.#stampedSkipMs ? this.#clock.skippedMs : undefined;
    const isFull = this.#state.sharedBytes >= this.#maxBytes();
    const callers = requests.map((request) => this.#writesOf(request));
    const isForOne = requests.length === 1 && time - this.#sentToAllAt < BURST_MS;
    const awaitedBy = isForOne ? requests[0]!.voterId : undefined;
    const index = this.#raft.propose({ time, isFull, callers, level, skippedMs }, awaitedBy);
    if (index === undefined) return false;
    if (awaitedBy) this.#office.announcer.addNews();
    else this.#sentToAllAt = time;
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

  /** A caller that `hasApplied` the entry has taken the results from its own copy, but for errors. */
  #answer(request: Request, results: readonly (Result | undefined)[], hasApplied: boolean): void {
    const answers: DueAnswer[] = [];
    let writes = 0;
    let whyFull: object | undefined;
    for (const { serial, operation } of request.calls) {
      if (this.#machine.isRead(operation)) {
        if (this.#machine.isUrgentRead(operation)) this.#office.announcer.hurry();
        answers.push({ serial, read: { operation, run: this.#read } });
        continue;
      }
      const result = results[writes++];
      if (result && result.error === FULL.error) {
        // Added here, and not as the entry is applied: voters erase what has expired at different times.
        whyFull ??= Object.assign({}, ...this.#state.parts.map((part) => part.whyFull?.()));
        answers.push({ serial, result: { ...result, ...whyFull } });
      } else if (result && (result.error || !hasApplied)) answers.push({ serial, result });
    }
    if (answers.length > 0) request.answer(answers);
  }
}
