import { UncordedError } from '@uncorded/error';
import { rules, type StoreLimits } from '@uncorded/store';
import type { Clock } from '@uncorded/transport';
import {
  type Answer,
  bytesOf,
  type Calls,
  isRead,
  type Operation,
  type Result,
} from '../state/operations.js';
import { closed, noQuorum, outcomeUnknown } from './errors.js';

export const DEFAULT_TIMEOUT_MS = 5000;
const FRAME_BYTES = 128 * 1024;
const MAX_IN_FLIGHT_BYTES = 2 * 1024 * 1024;
/** After this long with no answer a call is sent again, by another way. The wait then doubles. */
const RESEND_MS = 500;
/** What a waiting call keeps on the heap beside its operation: promises, closures and a timer. */
const CALL_OVERHEAD_BYTES = 1536;
const SHARE_OF_HEAP_LIMIT = 1 / 3;

export interface CallOptions {
  /** Milliseconds. The default is 5000. */
  timeout?: number;
  /** Rejects the call with the signal's reason. A write that was already sent may still be applied. */
  signal?: AbortSignal;
}

/** The way to the leader. */
export interface Route {
  send(calls: Calls): boolean;
}

interface Call {
  readonly serial: number;
  readonly operation: Operation;
  /** How many of its attempts have had no answer, and so may have been applied. */
  unanswered: number;
  resendAtMs: number;
  settle(outcome: Result | { thrown: unknown }): void;
}

const needsSession = ({ operation }: Call) => !isRead(operation) && operation.op !== 'register';

/** This member's calls. Each is sent until it is answered, and its session has it applied only once. */
export class Caller {
  /** The highest version or fence that it has been given. */
  highestVersion = 0;
  /** Set by its owner. `isLate` asks for another way than the last. */
  findRoute: (isLate: boolean) => Route | undefined = () => undefined;
  readonly #clock: Clock;
  readonly #limits: StoreLimits;
  /** In the order of their serials. Each is also in one of the three sets. */
  readonly #pending = new Map<number, Call>();
  readonly #unsent = new Set<Call>();
  readonly #inFlight = new Set<Call>();
  readonly #refused = new Set<Call>();
  #pendingBytes = 0;
  #inFlightBytes = 0;
  #serial = 0;
  #session = 0;
  #isRegistering = false;
  #isSendDue = false;
  #isClosed = false;

  constructor(clock: Clock, limits: StoreLimits) {
    this.#clock = clock;
    this.#limits = limits;
  }

  get count(): number {
    return this.#pending.size;
  }

  /** Rejects with the error of a result that has one. */
  call(operation: Operation, timeoutMs: number, signal?: AbortSignal): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.#isClosed) throw closed();
      signal?.throwIfAborted();
      if (operation.op !== 'register') this.#checkRoom();
      const bytes = bytesOf(operation) + CALL_OVERHEAD_BYTES;
      const abort = () => call.settle({ thrown: signal!.reason });
      const giveUp = () => fail(call, `No answer came in ${timeoutMs} ms`, noQuorum(timeoutMs));
      const timer = this.#clock.after(timeoutMs, giveUp, {
        keepAlive: operation.op !== 'register',
      });
      const call: Call = {
        serial: this.#serial++,
        operation,
        unanswered: 0,
        resendAtMs: 0,
        settle: (outcome) => {
          if (this.#pending.delete(call.serial)) this.#pendingBytes -= bytes;
          this.#takeOut(call);
          timer.cancel();
          signal?.removeEventListener('abort', abort);
          if ('thrown' in outcome) reject(outcome.thrown);
          else if (outcome.error) reject(errorOf(outcome));
          else resolve(outcome);
        },
      };
      signal?.addEventListener('abort', abort);
      this.#pending.set(call.serial, call);
      this.#pendingBytes += bytes;
      this.#unsent.add(call);
      this.#sendSoon();
    });
  }

  answered(session: number, answers: readonly Answer[]): void {
    for (const { serial, result } of answers) {
      const call = this.#pending.get(serial);
      if (!call) continue;
      call.unanswered--;
      if (result && result.error !== 'NO_SESSION') {
        this.highestVersion = Math.max(this.highestVersion, result.version ?? 0);
        call.settle(result);
        continue;
      }
      this.#takeOut(call);
      this.#refused.add(call);
      if (result && session === this.#session) this.forgetSession('Its session expired');
    }
    this.#sendSoon();
  }

  /** Without its session, nothing would tell a second attempt at a write from a new one. */
  forgetSession(why: string): void {
    this.#session = 0;
    for (const call of this.#pending.values()) {
      if (needsSession(call) && call.unanswered > 0) call.settle({ thrown: outcomeUnknown(why) });
    }
    this.resend();
  }

  /** The leader, or the way to it, has changed. */
  resend(): void {
    for (const call of [...this.#inFlight, ...this.#refused]) this.#requeue(call);
    this.#sendSoon();
  }

  tick(): void {
    const nowMs = this.#clock.monotonic();
    const late = [...this.#inFlight].filter(({ resendAtMs }) => resendAtMs <= nowMs);
    for (const call of [...late, ...this.#refused]) this.#requeue(call);
    this.#send(late.length > 0);
  }

  close(): void {
    this.#isClosed = true;
    for (const call of this.#pending.values()) fail(call, 'The member closed', closed());
  }

  #checkRoom(): void {
    rules.checkRoom(this.count, 'maxWaitingCalls', this.#limits);
    if (this.#pendingBytes <= this.#limits.maxHeapBytes * SHARE_OF_HEAP_LIMIT) return;
    throw new UncordedError(
      'TOO_MANY_WAITING_CALLS',
      `${this.count} calls are waiting already, and take ${this.#pendingBytes} bytes of the heap. Await some of them first, or raise limits.maxHeapBytes.`,
    );
  }

  #sendSoon(): void {
    if (this.#isSendDue || this.#unsent.size === 0) return;
    this.#isSendDue = true;
    // Once the promises that are settling have run, so that their next calls share a frame.
    this.#clock.soon(() => {
      this.#isSendDue = false;
      this.#send(false);
    });
  }

  #send(isLate: boolean): void {
    const route = this.#unsent.size > 0 && this.findRoute(isLate);
    if (!route) return;
    let frame: Call[] = [];
    let bytes = 0;
    for (const call of this.#unsent) {
      if (this.#session === 0 && needsSession(call)) {
        this.#register();
        continue;
      }
      const isRoomLeft = this.#inFlightBytes + bytes < MAX_IN_FLIGHT_BYTES;
      if (!isRoomLeft && call.operation.op !== 'register') break;
      frame.push(call);
      bytes += bytesOf(call.operation);
      if (bytes < FRAME_BYTES) continue;
      if (!this.#sendFrame(route, frame)) return;
      frame = [];
      bytes = 0;
    }
    if (frame.length > 0) this.#sendFrame(route, frame);
  }

  #sendFrame(route: Route, frame: readonly Call[]): boolean {
    const nowMs = this.#clock.monotonic();
    const calls = frame.map(({ serial, operation }) => ({ serial, operation }));
    const floor = this.#pending.keys().next().value!;
    if (!route.send({ session: this.#session, floor, calls })) return false;
    for (const call of frame) {
      call.resendAtMs = nowMs + RESEND_MS * 2 ** Math.min(call.unanswered++, 2);
      this.#unsent.delete(call);
      this.#inFlight.add(call);
      this.#inFlightBytes += bytesOf(call.operation);
    }
    return true;
  }

  #register(): void {
    if (this.#isRegistering) return;
    this.#isRegistering = true;
    const registered = (session = 0) => {
      this.#isRegistering = false;
      this.#session = session;
      this.#sendSoon();
    };
    this.call({ op: 'register' }, DEFAULT_TIMEOUT_MS).then(
      ({ version }) => registered(version),
      () => registered(),
    );
  }

  #requeue(call: Call): void {
    this.#takeOut(call);
    this.#unsent.add(call);
  }

  #takeOut(call: Call): void {
    if (this.#inFlight.delete(call)) this.#inFlightBytes -= bytesOf(call.operation);
    this.#unsent.delete(call);
    this.#refused.delete(call);
  }
}

function fail(call: Call, why: string, ifNotApplied: UncordedError): void {
  const isInDoubt = needsSession(call) && call.unanswered > 0;
  call.settle({ thrown: isInDoubt ? outcomeUnknown(why) : ifNotApplied });
}

function errorOf({ error: code, maps: [largest] = [] }: Result): UncordedError {
  const culprit = largest ? ` Its largest map is ${JSON.stringify(largest.name)}.` : '';
  return code === 'STORE_FULL'
    ? new UncordedError(
        code,
        `The atomic tier is full.${culprit} Delete something, or raise limits.maxAtomicBytes on every member. Its default follows --max-old-space-size.`,
      )
    : new UncordedError(
        'INVALID_VALUE',
        'Cannot increment: the value, or the sum, is not a safe integer.',
      );
}
