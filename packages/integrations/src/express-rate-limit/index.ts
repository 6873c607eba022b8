import { UncordedError } from '@uncorded/error';
import type { MemberApi } from '@uncorded/member';
import { rules } from '@uncorded/store';
import { boundedKey } from '../common/bounded-key.js';
import { hasVoters } from '../common/coherence.js';
import { exactHits, type Hits, localHits } from './hits.js';

export interface RateLimitStoreOptions {
  /** Limiters with the same name and window share their counts. The default is `rate-limit`. */
  name?: string;
  /** Counts in the atomic tier, so that no burst overshoots. The default is whether there are `voters`. */
  exact?: boolean;
}

/** A `keyGenerator` in JavaScript often gives a number, or nothing, and the usual stores take that. */
const keyOf = (client: unknown) => boundedKey(String(client));

/** A store for express-rate-limit. */
export class RateLimitStore {
  /** express-rate-limit tells limiters apart by it, so it has their window too. */
  prefix = '';
  readonly #db: MemberApi;
  readonly #name: string;
  readonly #open: typeof exactHits;
  #opened: Hits | undefined;

  constructor(db: MemberApi, options?: RateLimitStoreOptions) {
    const { name = 'rate-limit', exact = hasVoters(db) } = rules.checkOptions(options, [
      'name',
      'exact',
    ]);
    if (typeof exact !== 'boolean') throw rules.invalidOption('exact', 'true or false');
    if (exact && !hasVoters(db)) {
      throw new UncordedError(
        'NO_VOTERS',
        'An exact rate limit needs the "voters" option on every member.',
      );
    }
    this.#db = db;
    this.#name = rules.checkName(name);
    this.#open = exact ? exactHits : localHits;
  }

  init({ windowMs }: { windowMs: number }): void {
    const window = Math.ceil(windowMs);
    const collection = `${this.#name}:${window}`;
    this.prefix = `${collection}:`;
    this.#opened = this.#open(this.#db, collection, window);
  }

  async increment(key: string) {
    const { count, resetAt } = await this.#hits.add(keyOf(key), 1);
    return { totalHits: count, resetTime: new Date(resetAt) };
  }

  async get(key: string) {
    const hits = await this.#hits.get(keyOf(key));
    return hits?.count ? { totalHits: hits.count, resetTime: new Date(hits.resetAt) } : undefined;
  }

  /** A hit whose window has ended meanwhile must not become a credit in the next. */
  async decrement(key: string): Promise<void> {
    const { count } = await this.#hits.add(keyOf(key), -1);
    if (count < 0) await this.#hits.add(keyOf(key), 1);
  }

  async resetKey(key: string): Promise<void> {
    await this.#hits.reset(keyOf(key));
  }

  get #hits(): Hits {
    if (this.#opened) return this.#opened;
    throw rules.invalidOption(
      'A rate limit store',
      'given to rateLimit({ store }) before it is used',
    );
  }
}

export function rateLimitStore(db: MemberApi, options?: RateLimitStoreOptions): RateLimitStore {
  return new RateLimitStore(db, options);
}
