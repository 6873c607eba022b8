import type { AtomicCallOptions } from '@uncorded/api/internal';
import {
  type Decider,
  decide,
  decodeState,
  encodeState,
  isLimitRequest,
  type LimitRequest,
  limitersFull,
  type Reading,
  refusalIn,
} from '@uncorded/atomic/internal';
import { codeOf, type ErrorCode, messageOf, UncordedError } from '@uncorded/error';
import type { Store } from '@uncorded/store';
import type { KeyOwners } from '../owners/key-owners.js';
import type { Asker } from '../owners/service.js';

/** A `LimitRequest` without its names, which would be most of a frame. */
type Question = [
  action: LimitRequest['action'],
  algorithm: LimitRequest['algorithm'],
  limit: number,
  window: number,
  cost: number,
  blockFor: number,
];

type Answer = Reading | { code: ErrorCode; message: string };

/** Sums of times are off by far less, and must not be rounded down for that. */
const FLOAT_ERROR_MS = 0.001;

/** Without voters, a key's owner decides. It keeps nothing but records, so the next owner goes on from those. */
export class OwnerDecider implements Decider {
  readonly #records: Store['limiterRecords'];
  readonly #maxBytes: number;
  readonly #asker: Asker<Question, Answer>;

  constructor(owners: KeyOwners, { limiterRecords, limits }: Store, maxBytes: number) {
    this.#records = limiterRecords;
    this.#maxBytes = Math.min(maxBytes, limits.maxBytes / 2);
    this.#asker = owners.serve({
      name: 'limit',
      isQuestion: (value): value is Question =>
        Array.isArray(value) && isLimitRequest(requestOf(value as Question)),
      isAnswer,
      answer: (key, question) => this.#answer(key, requestOf(question)),
    });
  }

  async decide(
    key: string,
    request: LimitRequest,
    { signal }: AtomicCallOptions,
  ): Promise<Reading> {
    const { action, algorithm, limit, window, cost, blockFor = 0 } = request;
    const asked = this.#asker.ask(key, [action, algorithm, limit, window, cost, blockFor]);
    const answer = await (signal ? untilAborted(asked, signal) : asked);
    if (Array.isArray(answer)) return answer;
    throw new UncordedError(answer.code, answer.message);
  }

  knownRefusal(key: string, request: LimitRequest): Reading | undefined {
    const held = this.#read(key);
    return held && refusalIn(held.state, request, held.now);
  }

  stats() {
    return { keys: this.#records.size, bytes: this.#records.bytes, maxBytes: this.#maxBytes };
  }

  #answer(key: string, request: LimitRequest): Answer {
    try {
      const held = this.#read(key);
      const { reading, state } = decide(held?.state, request, held?.now ?? 0);
      if (state === held?.state) return reading;
      if (!held && this.#records.bytes >= this.#maxBytes) throw limitersFull();
      if (state) this.#records.write(key, encodeState(state), state[0]!, held?.originMs);
      else this.#records.delete(key);
      return reading;
    } catch (error) {
      return { code: codeOf(error) as ErrorCode, message: messageOf(error) };
    }
  }

  /**
   * Each key has a time of its own, from 0 at its first request. A record's lifetime travels with it,
   * and tells what that time is, so the members' clocks need not agree.
   */
  #read(key: string) {
    const record = this.#records.read(key);
    const state = record && decodeState(record.text);
    if (!state || record.leftMs <= FLOAT_ERROR_MS) return undefined;
    const time = state[0]! - record.leftMs;
    return { state, now: Math.floor(time + FLOAT_ERROR_MS), originMs: record.atMs - time };
  }
}

function requestOf([action, algorithm, limit, window, cost, blockFor]: Question): LimitRequest {
  return { action, algorithm, limit, window, cost, blockFor: blockFor || undefined };
}

function isAnswer(value: unknown): value is Answer {
  if (Array.isArray(value)) return value.length === 3 && value.every(Number.isFinite);
  const { code, message } = Object(value);
  return typeof code === 'string' && typeof message === 'string';
}

function untilAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    signal.addEventListener('abort', abort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
