import { messageOf, UncordedError } from '@uncorded/error';
import type { Db } from '@uncorded/member';
import { rules } from '@uncorded/store';
import { boundedKey } from '../common/bounded-key.js';
import { exactHits, type Hits, localHits } from './hits.js';

export interface RateLimitStoreOptions {
  /** Limiters with the same name and window share their counts. One for each window may have none. */
  name?: string;
  /** With `false` it uses counters, so no request waits, and a burst may overshoot. */
  exact?: boolean;
}

/** A `keyGenerator` in JavaScript often gives a number, or nothing, and the usual stores take that. */
const keyOf = (client: unknown) => boundedKey(String(client));

const DEFAULT_NAME = 'rate-limit';

/** For each member, its stores that have no name, by their window. */
const unnamedStores = new WeakMap<Db, Map<number, RateLimitStore>>();

/** A store for express-rate-limit. */
class RateLimitStore {
  /** express-rate-limit tells limiters apart by it, so it has their window too. */
  prefix = '';
  readonly #db: Db;
  readonly #name: string | undefined;
  readonly #open: typeof exactHits;
  #opened: Hits | undefined;
  #initError: unknown;
  #hasWarned = false;

  constructor(db: Db, options?: RateLimitStoreOptions) {
    const { name, exact = true } = rules.checkOptions(options, ['name', 'exact']);
    if (typeof exact !== 'boolean') throw rules.invalidOption('exact', 'true or false');
    this.#db = db;
    this.#name = name === undefined ? name : rules.checkName(name);
    this.#open = exact ? exactHits : localHits;
  }

  init({ windowMs }: { windowMs: number }): void {
    const window = Math.ceil(windowMs);
    const collection = `${this.#name ?? DEFAULT_NAME}:${window}`;
    this.prefix = `${collection}:`;
    try {
      if (this.#name === undefined) this.#claimDefaultName(window);
      this.#opened = this.#open(this.#db, collection, window);
    } catch (error) {
      this.#initError = error;
      throw error;
    }
  }

  async increment(key: string) {
    for (;;) {
      const { count, resetAt } = await this.#hits.add(keyOf(key), 1);
      // A decrement after a reset leaves a count below 0, which must not become a credit.
      if (count > 0) return { totalHits: count, resetTime: new Date(resetAt) };
    }
  }

  async get(key: string) {
    const hits = await this.#hits.get(keyOf(key));
    if (!hits || hits.count <= 0) return undefined;
    return { totalHits: hits.count, resetTime: new Date(hits.resetAt) };
  }

  /** Never rejects: it runs after the response, where express-rate-limit before 8.7.4 catches nothing. */
  async decrement(key: string): Promise<void> {
    await this.#warnIfFails(this.#takeBack(key));
  }

  /**
   * Newer releases of express-rate-limit only log what `init` throws, and would start a limiter that
   * fails every request. They read this property next, so that is where the error stops them.
   */
  get resetKey(): (key: string) => Promise<void> {
    if (this.#initError) throw this.#initError;
    return (key) => {
      const resetting = this.#reset(key);
      // Its type on the limiter gives no promise, so few callers await it.
      this.#warnIfFails(resetting);
      return resetting;
    };
  }

  async #takeBack(key: string): Promise<void> {
    await this.#hits.add(keyOf(key), -1);
  }

  async #reset(key: string): Promise<void> {
    await this.#hits.reset(keyOf(key));
  }

  /** Once, until a call succeeds again. */
  async #warnIfFails(lowering: Promise<void>): Promise<void> {
    try {
      await lowering;
      this.#hasWarned = false;
    } catch (error) {
      if (this.#hasWarned) return;
      this.#hasWarned = true;
      process.emitWarning(`A rate limit's count may not have been lowered: ${messageOf(error)}`);
    }
  }

  #claimDefaultName(window: number): void {
    const stores = unnamedStores.get(this.#db) ?? new Map<number, RateLimitStore>();
    if ((stores.get(window) ?? this) !== this) {
      throw new UncordedError(
        'INVALID_OPTION',
        `Two rate limiters have no name and a window of ${window} ms, so each would count the other's requests. Give each its own, as in rateLimitStore(db, { name: 'login' }), or one name to those that should share.`,
      );
    }
    unnamedStores.set(this.#db, stores.set(window, this));
  }

  get #hits(): Hits {
    if (this.#initError) throw this.#initError;
    if (this.#opened) return this.#opened;
    throw rules.invalidOption(
      'A rate limit store',
      'given to rateLimit({ store }) before it is used',
    );
  }
}

export function rateLimitStore(db: Db, options?: RateLimitStoreOptions): RateLimitStore {
  return new RateLimitStore(db, options);
}

export type { RateLimitStore };
