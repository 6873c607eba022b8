import type { AtomicCallOptions } from '@uncorded/api/internal';
import { ask, type CallContext } from '../call-context.js';
import type { LimiterFields, LimiterOperation, LimiterStates } from './kind.js';
import { type LimitRequest, type Reading, refusalIn } from './requests.js';

/** Who decides about the keys of limiters: the group, or each key's owner. */
export interface Decider {
  decide(key: string, request: LimitRequest, options: AtomicCallOptions): Promise<Reading>;
  /** By this member's copy alone. */
  knownRefusal(key: string, request: LimitRequest): Reading | undefined;
  stats(): { keys: number; bytes: number; maxBytes: number };
}

export interface LimiterCopy {
  states(): LimiterStates | undefined;
  isFollowing(): boolean;
  maxBytes(): number;
}

export class GroupDecider implements Decider {
  readonly #context: CallContext<LimiterOperation, LimiterFields>;
  readonly #copy: LimiterCopy;
  /** The copy's time, and when it got there. Between entries it stands still for up to a second. */
  #applied = { time: 0, atMs: 0 };

  constructor(context: CallContext<LimiterOperation, LimiterFields>, copy: LimiterCopy) {
    this.#context = context;
    this.#copy = copy;
  }

  async decide(key: string, request: LimitRequest, options: AtomicCallOptions): Promise<Reading> {
    const isFull = (this.#copy.states()?.bytes ?? 0) >= this.#copy.maxBytes() || undefined;
    const operation: LimiterOperation =
      request.action === 'get'
        ? { op: 'readLimit', key, ...request }
        : { op: 'limit', key, isFull, ...request };
    return (await ask(this.#context, operation, options)).reading!;
  }

  knownRefusal(key: string, request: LimitRequest): Reading | undefined {
    const { time, atMs } = this.#applied;
    const now = time + Math.floor(this.#context.clock.monotonic() - atMs);
    const held = this.#copy.states()?.get(key, now);
    const refusal = held && refusalIn(held, request, now);
    return refusal && this.#copy.isFollowing() ? refusal : undefined;
  }

  stats() {
    const { size: keys = 0, bytes = 0 } = this.#copy.states() ?? {};
    return { keys, bytes, maxBytes: this.#copy.maxBytes() };
  }

  copyChanged(): void {
    const time = this.#copy.states()?.time ?? 0;
    if (time !== this.#applied.time)
      this.#applied = { time, atMs: this.#context.clock.monotonic() };
  }
}
