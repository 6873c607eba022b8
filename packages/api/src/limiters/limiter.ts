import { checkOptionNames } from '@uncorded/error/internal';
import type { AtomicCallOptions, HandleContext } from '../handle.js';
import type { Calls } from '../table/operation.js';
import { limiter, type limiterAlgorithms } from './operations.js';

export type LimiterCalls = Calls<typeof limiter>;

export type LimiterAlgorithm = (typeof limiterAlgorithms)[number];

export interface LimiterOptions {
  /** What a key may use in a window. */
  limit: number;
  /** Milliseconds. */
  window: number;
  /** The default is `'sliding-window'`. */
  algorithm?: LimiterAlgorithm;
}

export interface Verdict {
  allowed: boolean;
  /** What the key may still use at this moment. */
  remaining: number;
  /** Milliseconds until this cost would be allowed, or 0 if it was. */
  retryAfter: number;
}

const NO_OPTIONS: AtomicCallOptions = {};

/** A rate limit for each key, which all members share. */
export class Limiter {
  readonly #context: HandleContext;
  readonly #calls: LimiterCalls;
  readonly #options: Partial<LimiterOptions>;

  /** `options` go with each call, for calls that do not know them. */
  constructor(
    context: HandleContext,
    calls: LimiterCalls,
    readonly name: string,
    options: Partial<LimiterOptions> = {},
  ) {
    this.#context = context;
    this.#calls = calls;
    this.#options = options;
  }

  /** Uses `cost` of the key's limit, if that much is left. A refusal costs nothing. */
  consume(key: string, cost = 1, options?: AtomicCallOptions): Promise<Verdict> {
    return this.#call(this.#calls.consume, key, cost, options);
  }

  /** What `consume` would say. It uses nothing. */
  get(key: string, cost = 1, options?: AtomicCallOptions): Promise<Verdict> {
    return this.#call(this.#calls.get, key, cost, options);
  }

  /** Gives back what the key used last. It never gets more than its limit. */
  async refund(key: string, cost = 1, options?: AtomicCallOptions): Promise<void> {
    await this.#call(this.#calls.refund, key, cost, options);
  }

  async reset(key: string, options?: AtomicCallOptions): Promise<void> {
    await this.#call(this.#calls.reset, key, undefined, options);
  }

  /** Not `async`, whose extra promise would slow the refusal of a flood. */
  #call<T>(
    call: (input: Parameters<LimiterCalls['consume']>[0], options: AtomicCallOptions) => Promise<T>,
    key: string,
    cost: number | undefined,
    options: AtomicCallOptions | undefined,
  ): Promise<T> {
    try {
      if (options !== undefined)
        checkOptionNames(options, limiter.consume.optionNames, this.#context.Failure);
    } catch (error) {
      return Promise.reject(error);
    }
    const { limit, window, algorithm } = this.#options;
    return call({ name: this.name, key, cost, limit, window, algorithm }, options ?? NO_OPTIONS);
  }
}
