import { UncordedError } from '@uncorded/error';
import type { MemberApi } from '@uncorded/member';
import { rules } from '@uncorded/store';
import { hasVoters } from '../shared/coherence.js';
import { exactHits, type Hits, localHits } from './hits.js';

export interface RateLimitStoreOptions {
  /** Limiters with the same name and window share their counts. The default is `rate-limit`. */
  name?: string;
  /** Counts in the atomic tier, so that no burst overshoots. The default is whether there are `voters`. */
  exact?: boolean;
}

/** A store for express-rate-limit. */
export class RateLimitStore {
  /** express-rate-limit tells limiters apart by it. */
  readonly prefix: string;
  readonly #open: (windowMs: number) => Hits;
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
    this.prefix = `${rules.checkName(name)}:`;
    this.#open = (windowMs) =>
      (exact ? exactHits : localHits)(db, this.prefix + windowMs, windowMs);
  }

  init({ windowMs }: { windowMs: number }): void {
    this.#opened = this.#open(Math.ceil(windowMs));
  }

  async increment(key: string) {
    const { count, resetAt } = await this.#hits.add(key, 1);
    return { totalHits: count, resetTime: new Date(resetAt) };
  }

  async get(key: string) {
    const hits = await this.#hits.get(key);
    return hits?.count ? { totalHits: hits.count, resetTime: new Date(hits.resetAt) } : undefined;
  }

  /** A hit whose window has ended meanwhile must not become a credit in the next. */
  async decrement(key: string): Promise<void> {
    const { count } = await this.#hits.add(key, -1);
    if (count < 0) await this.#hits.add(key, 1);
  }

  async resetKey(key: string): Promise<void> {
    await this.#hits.reset(key);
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
