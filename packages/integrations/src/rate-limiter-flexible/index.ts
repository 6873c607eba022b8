import type { Db, Member } from '@uncorded/member';
import flexible, {
  type IRateLimiterStoreOptions,
  type RateLimiterStoreAbstract,
} from 'rate-limiter-flexible';
import { boundedKey } from '../common/bounded-key.js';

export type RateLimiterOptions = Omit<IRateLimiterStoreOptions, 'storeClient'>;

/** The library declares the base class of its stores, but does not export it. */
const StoreLimiter: typeof RateLimiterStoreAbstract = Object.getPrototypeOf(
  flexible.RateLimiterRedis,
);

/** A count with no expiry gets the longest window that there is, which is ten times this. */
const ENDLESS_MS = 10 ** 13;

interface Count {
  used: number;
  resetAfter: number;
  isFirst: boolean;
}

/** The base class does the blocking, the insurance and the even pacing. It needs a count that expires. */
class MemberLimiter extends StoreLimiter {
  readonly #limiters: Member['limiters'];

  constructor(db: Db, options: RateLimiterOptions) {
    super({ ...options, storeClient: db });
    this.#limiters = (db as Member).limiters;
  }

  _getRateLimiterRes(_key: string, _points: number, { used, resetAfter, isFirst }: Count) {
    const msBeforeNext = resetAfter > ENDLESS_MS ? -1 : resetAfter;
    return new flexible.RateLimiterRes(
      Math.max(0, this.points - used),
      msBeforeNext,
      used,
      isFirst,
    );
  }

  _upsert(key: string, points: number | string, durationMs: number, startsAfresh: boolean) {
    return this.#count(key, startsAfresh ? 'restart' : 'consume', Number(points), durationMs);
  }

  async _get(key: string): Promise<Count | null> {
    const count = await this.#count(key, 'get');
    return count.resetAfter > 0 ? count : null;
  }

  async _delete(key: string): Promise<boolean> {
    return (await this.#count(key, 'reset')).resetAfter > 0;
  }

  async #count(
    key: string,
    action: 'consume' | 'restart' | 'get' | 'reset',
    cost = 0,
    durationMs = 0,
  ): Promise<Count> {
    const window = durationMs > 0 ? durationMs : Infinity;
    const [used, , resetAfter] = await this.#limiters.request(
      'rate-limiter-flexible',
      boundedKey(String(key)),
      { action, algorithm: 'counter', limit: Infinity, window, cost },
    );
    const isFirst = action !== 'get' && used === cost && resetAfter >= Math.min(window, ENDLESS_MS);
    return { used, resetAfter, isFirst };
  }
}

/** In place of `new RateLimiterRedis(options)`. Limiters with the same `keyPrefix` share their counts. */
export function rateLimiter(db: Db, options: RateLimiterOptions): RateLimiterStoreAbstract {
  return new MemberLimiter(db, options);
}
