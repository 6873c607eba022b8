import { UncordedError } from '@uncorded/error';
import { rules, type StoreLimits } from '@uncorded/store';
import type { Clock } from '@uncorded/transport';
import { SuspendAwareClock } from '@uncorded/transport/internal';
import { type Answer, type Calls, UNKNOWN_CALLER } from '../state/calls.js';
import type { Operation, Result } from '../state/kind.js';
import type { Applied, Machine } from '../state/machine.js';
import { bytesOfResult, REGISTRATION_MS } from '../state/state.js';
import { TurnEnd } from '../turn-end.js';
import { Deadlines } from './deadlines.js';
import { closed, noQuorum, outcomeUnknown } from './errors.js';

export const DEFAULT_TIMEOUT_MS = 5000;
const FRAME_BYTES = 128 * 1024;
const MAX_IN_FLIGHT_BYTES = 2 * 1024 * 1024;
/** After this long with no answer a call is sent again, by another way. The wait doubles while nothing comes. */
const RESEND_MS = 500;
/** An id is replaced well before it expires: after that, a write whose answer is lost cannot be repeated. */
const ID_TRUSTED_MS = REGISTRATION_MS / 2;
/** What a waiting call keeps on the heap beside its operation: promises and closures. */
const CALL_OVERHEAD_BYTES = 1536;
/** Callers decode what they read as soon as they have it, so more than this waits for the next turn. */
const READ_BYTES_PER_TURN = 1024 * 1024;
const SHARE_OF_HEAP_LIMIT = 1 / 3;

const NOT_STARTED =
  'This member has not started: it is loading its data, or cannot listen. See its log.';

export interface CallOptions {
  /** Milliseconds. The default is 5000. */
  timeout?: number;
  /** Rejects the call with the signal's reason. A write that was already sent may still be applied. */
  signal?: AbortSignal;
}

/** A `Caller`, with the types of one kind. */
export interface CallerOf<Op, Fields = object> {
  readonly turnEnd: TurnEnd;
  /** Throws what `call` would reject with if too many calls are waiting. */
  checkRoom(): void;
  call(
    operation: Op,
    timeoutMs: number,
    signal?: AbortSignal,
    fallback?: Op,
  ): Promise<Result & Fields>;
}

/** The way to the leader. */
export interface Route {
  /** The highest that the group has reached, and that the next member on the way can read. */
  readonly level: number;
  send(calls: Calls): boolean;
  readonly copy?: OwnCopy | undefined;
}

/** The member's copy of the log. Reads share one question to the leader, and are then answered from it. */
export interface OwnCopy {
  mayAnswer(operation: Operation): boolean;
  /** The answer comes to `readCopy`. */
  askIndex(serial: number): boolean;
}

interface Call {
  readonly serial: number;
  operation: Operation;
  /** Until the call is first sent. */
  fallback: Operation | undefined;
  readonly bytes: number;
  level: number;
  /** A write, which must be applied once. */
  readonly needsId: boolean;
  /** A read, until its first attempt. */
  mayReadCopy: boolean;
  /** How many of its attempts have had no answer, and so may have been applied. */
  unanswered: number;
  /** An attempt found its caller's id expired, so a further one could tell nothing of the others. */
  isIdExpired: boolean;
  firstSentAtMs: number;
  sentAtMs: number;
  settle(outcome: Result | { thrown: unknown }): void;
}

/** This member's calls. Each is sent until it is answered, and the caller's id has it applied only once. */
export class Caller {
  /** The highest version that it has been given. */
  highestVersion = 0;
  /** How many writes have been answered with no error. */
  writes = 0;
  /** Set by its owner. `isLate` asks for another way than the last. */
  findRoute: (isLate: boolean) => Route | undefined = () => undefined;
  /** Set by its owner: why a call of that level is not served, and what to do. */
  findCause: (level: number) => string = () => NOT_STARTED;
  /** The lowest level that a call is waiting for. */
  neededLevel: number | undefined;
  readonly turnEnd: TurnEnd;
  readonly #machine: Machine;
  readonly #clock: Clock;
  /** The group's time goes on while this machine sleeps. */
  readonly #ageClock: Clock;
  readonly #limits: StoreLimits;
  /** In the order of their serials. Each is also in one of the three sets. */
  readonly #pending = new Map<number, Call>();
  readonly #unsent = new Set<Call>();
  readonly #inFlight = new Set<Call>();
  readonly #refused = new Set<Call>();
  /** The reads that wait for a read index, by the serial of their question. */
  readonly #questions = new Map<number, Call[]>();
  readonly #deadlines: Deadlines<Call>;
  #pendingBytes = 0;
  #inFlightBytes = 0;
  #serial = 0;
  /** 0 until it has registered. */
  #id = 0;
  /** The group has seen the id in use since then. */
  #idUsedAtMs = -Infinity;
  #isRegistering = false;
  /** When the latest of the answered calls was first sent, and when the last answer came. */
  readonly #progress = { sentAtMs: -Infinity, atMs: -Infinity };
  /** Once the promises that are settling have run, so that their next calls share a frame. */
  readonly #sendAsTurnEnds: () => void;
  #isClosed = false;

  constructor(machine: Machine, clock: Clock, limits: StoreLimits) {
    this.#machine = machine;
    this.#clock = clock;
    this.#ageClock = new SuspendAwareClock(clock);
    this.#limits = limits;
    this.#deadlines = new Deadlines(clock, (call, timeoutMs) =>
      fail(call, `No answer came in ${timeoutMs} ms`, () =>
        noQuorum(timeoutMs, this.findCause(call.level)),
      ),
    );
    this.turnEnd = new TurnEnd(clock);
    this.#sendAsTurnEnds = this.turnEnd.once('calls', () => this.#send(false));
  }

  /** 0 until it has registered. */
  get id(): number {
    return this.#id;
  }

  get count(): number {
    return this.#pending.size;
  }

  /**
   * Rejects with the error of a result that has one. A group below the operation's level gets
   * `fallback` instead, which must be a write if the operation is. Without one the call waits.
   */
  call<Op extends Operation>(
    operation: Op,
    timeoutMs: number,
    signal?: AbortSignal,
    fallback?: Op,
  ): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.#isClosed) throw closed();
      signal?.throwIfAborted();
      if (operation.op !== 'register') this.checkRoom();
      const bytes = this.#machine.bytesOf(operation);
      const abort = signal && (() => call.settle({ thrown: signal.reason }));
      const isRead = this.#machine.isRead(operation);
      const call: Call = {
        serial: this.#serial++,
        operation,
        fallback,
        bytes,
        level: this.#machine.levelOf(operation),
        needsId: !isRead && operation.op !== 'register',
        mayReadCopy: isRead,
        unanswered: 0,
        isIdExpired: false,
        firstSentAtMs: Infinity,
        sentAtMs: 0,
        settle: (outcome) => {
          if (this.#pending.delete(call.serial)) this.#pendingBytes -= bytes + CALL_OVERHEAD_BYTES;
          this.#takeOut(call);
          this.#deadlines.remove(call, deadline);
          signal?.removeEventListener('abort', abort!);
          if ('thrown' in outcome) reject(outcome.thrown);
          else if (outcome.error) reject(this.#machine.errorOf(outcome));
          else resolve(outcome);
        },
      };
      const deadline = this.#deadlines.add(call, timeoutMs, operation.op !== 'register');
      signal?.addEventListener('abort', abort!);
      this.#pending.set(call.serial, call);
      this.#pendingBytes += bytes + CALL_OVERHEAD_BYTES;
      this.#unsent.add(call);
      this.#sendSoon();
    });
  }

  checkRoom(): void {
    rules.checkRoom(this.count, 'maxWaitingCalls', this.#limits);
    if (this.#pendingBytes <= this.#limits.maxHeapBytes * SHARE_OF_HEAP_LIMIT) return;
    throw new UncordedError(
      'TOO_MANY_WAITING_CALLS',
      `${this.count} calls are waiting already, and take ${this.#pendingBytes} bytes of the heap. Await some of them first, or raise limits.maxHeapBytes.`,
    );
  }

  answered(callerId: number, answers: readonly Answer[]): void {
    const nowMs = this.#ageClock.monotonic();
    for (const { serial, result } of answers) {
      const call = this.#pending.get(serial);
      if (!call) continue;
      call.unanswered--;
      if (!result) {
        this.#takeOut(call);
        this.#refused.add(call);
      } else if (result.error === UNKNOWN_CALLER) {
        if (callerId === this.#id) this.#idUsedAtMs = -Infinity;
        call.isIdExpired = true;
        // Otherwise the answers to its other attempts may still come.
        if (call.unanswered === 0) this.#requeue(call);
      } else this.#succeed(call, result, nowMs);
    }
    this.#sendSoon();
  }

  /** The member's copy has applied an entry. Errors are left to the leader, who counts and explains them. */
  applied(callers: readonly Calls[], results: Applied['results']): void {
    if (this.#id === 0 || this.#pending.size === 0) return;
    const nowMs = this.#ageClock.monotonic();
    callers.forEach(({ session, calls }, caller) => {
      if (session !== this.#id) return;
      results[caller]!.forEach((result, at) => {
        const call = this.#pending.get(calls[at]!.serial);
        if (call && result && !result.error) this.#succeed(call, result, nowMs);
      });
    });
    this.#sendSoon();
  }

  /** Answers the reads of that question. Those for which `read` gives nothing are sent to the leader. */
  readCopy(serial: number, read: (operation: Operation) => Result | undefined): void {
    const calls = this.#questions.get(serial) ?? [];
    const nowMs = this.#ageClock.monotonic();
    let bytes = 0;
    let count = 0;
    while (count < calls.length && bytes < READ_BYTES_PER_TURN) {
      const call = calls[count++]!;
      if (!this.#pending.has(call.serial)) continue;
      const result = read(call.operation);
      call.unanswered--;
      if (result) {
        bytes += bytesOfResult(this.#machine.kinds, result);
        this.#succeed(call, result, nowMs);
      } else this.#requeue(call);
    }
    if (count < calls.length) {
      calls.splice(0, count);
      this.#clock.soon(() => this.readCopy(serial, read));
    } else this.#questions.delete(serial);
    this.#sendSoon();
  }

  /** Without its id, nothing would tell a second attempt at a write from a new one. */
  forgetRegistration(why: string): void {
    this.#id = 0;
    this.#idUsedAtMs = -Infinity;
    for (const call of this.#pending.values()) {
      if (isInDoubt(call)) call.settle({ thrown: outcomeUnknown(why) });
    }
    this.resend();
  }

  /** The leader, or the way to it, has changed. */
  resend(): void {
    for (const call of [...this.#inFlight, ...this.#refused]) this.#requeue(call);
    this.#sendSoon();
  }

  tick(): void {
    const nowMs = this.#ageClock.monotonic();
    const late = [...this.#inFlight].filter((call) => this.#isLate(call, nowMs));
    for (const call of [...late, ...this.#refused]) this.#requeue(call);
    for (const [serial, calls] of this.#questions)
      if (!calls.some((call) => this.#pending.has(call.serial))) this.#questions.delete(serial);
    this.#send(late.length > 0);
  }

  close(): void {
    this.#isClosed = true;
    for (const call of this.#pending.values()) fail(call, 'The member closed', closed);
  }

  /** Answers come in order. While those of earlier calls are arriving, this one is only waiting its turn. */
  #isLate({ sentAtMs, unanswered }: Call, nowMs: number): boolean {
    const progress = this.#progress;
    if (progress.atMs <= sentAtMs)
      return nowMs - sentAtMs >= RESEND_MS * 2 ** Math.min(unanswered - 1, 2);
    const isOvertaken = sentAtMs < progress.sentAtMs;
    return nowMs - (isOvertaken ? sentAtMs : progress.atMs) >= RESEND_MS;
  }

  #succeed(call: Call, result: Result, nowMs: number): void {
    const progress = this.#progress;
    progress.atMs = nowMs;
    progress.sentAtMs = Math.max(progress.sentAtMs, call.firstSentAtMs);
    if (call.needsId) this.#idUsedAtMs = Math.max(this.#idUsedAtMs, call.firstSentAtMs);
    if (call.needsId && !result.error) this.writes++;
    this.highestVersion = Math.max(this.highestVersion, result.version ?? 0);
    call.settle(result);
  }

  #sendSoon(): void {
    if (this.#unsent.size > 0) this.#sendAsTurnEnds();
  }

  #send(isLate: boolean): void {
    this.neededLevel = undefined;
    const route = this.#unsent.size > 0 && this.findRoute(isLate);
    if (!route) return;
    const nowMs = this.#ageClock.monotonic();
    const isIdTrusted = !this.#isRegistering && nowMs - this.#idUsedAtMs < ID_TRUSTED_MS;
    // A write that may have been applied is repeated under the same id, so the new id waits for it.
    let mayRegister: boolean | undefined;
    const reads: Call[] = [];
    let frame: Call[] = [];
    let bytes = 0;
    for (const call of this.#unsent) {
      if (call.level > route.level && call.fallback) {
        call.operation = call.fallback;
        call.level = this.#machine.levelOf(call.fallback);
      }
      if (call.level > route.level) {
        this.neededLevel = Math.min(this.neededLevel ?? Infinity, call.level);
        continue;
      }
      if (!isIdTrusted && call.needsId && !isInDoubt(call)) {
        mayRegister ??= ![...this.#pending.values()].some(isInDoubt);
        if (mayRegister) this.#register();
        continue;
      }
      const isRoomLeft = this.#inFlightBytes + bytes < MAX_IN_FLIGHT_BYTES;
      if (!isRoomLeft && call.operation.op !== 'register') break;
      if (call.mayReadCopy && route.copy?.mayAnswer(call.operation)) {
        reads.push(call);
        continue;
      }
      frame.push(call);
      bytes += call.bytes;
      if (bytes < FRAME_BYTES) continue;
      if (!this.#sendFrame(route, frame, nowMs)) return;
      frame = [];
      bytes = 0;
    }
    if (frame.length > 0 && !this.#sendFrame(route, frame, nowMs)) return;
    if (reads.length === 0 || !route.copy!.askIndex(this.#serial)) return;
    this.#questions.set(this.#serial++, reads);
    this.#noteSent(reads, nowMs);
  }

  #sendFrame(route: Route, frame: readonly Call[], nowMs: number): boolean {
    const calls = frame.map(({ serial, operation }) => ({ serial, operation }));
    const floor = this.#pending.keys().next().value!;
    if (!route.send({ session: this.#id, floor, calls })) return false;
    this.#noteSent(frame, nowMs);
    return true;
  }

  #noteSent(calls: readonly Call[], nowMs: number): void {
    for (const call of calls) {
      call.fallback = undefined;
      call.mayReadCopy = false;
      call.isIdExpired = false;
      call.sentAtMs = nowMs;
      if (call.unanswered++ === 0) call.firstSentAtMs = nowMs;
      this.#unsent.delete(call);
      this.#inFlight.add(call);
      this.#inFlightBytes += call.bytes;
    }
  }

  /** It is sent under the old id, and so shuts out what that id has given up on. */
  #register(): void {
    if (this.#isRegistering) return;
    this.#isRegistering = true;
    const askedAtMs = this.#ageClock.monotonic();
    const ended = ({ version }: Partial<Result>) => {
      this.#isRegistering = false;
      if (version !== undefined) {
        this.#id = version;
        this.#idUsedAtMs = askedAtMs;
      }
      this.#sendSoon();
    };
    this.call({ op: 'register' }, DEFAULT_TIMEOUT_MS).then(ended, () => ended({}));
  }

  #requeue(call: Call): void {
    this.#takeOut(call);
    if (call.isIdExpired && isInDoubt(call))
      call.settle({ thrown: outcomeUnknown('The group has forgotten this caller') });
    else this.#unsent.add(call);
  }

  #takeOut(call: Call): void {
    if (this.#inFlight.delete(call)) this.#inFlightBytes -= call.bytes;
    this.#unsent.delete(call);
    this.#refused.delete(call);
  }
}

const isInDoubt = (call: Call) => call.needsId && call.unanswered > 0;

function fail(call: Call, why: string, ifNotApplied: () => UncordedError): void {
  call.settle({ thrown: isInDoubt(call) ? outcomeUnknown(why) : ifNotApplied() });
}
