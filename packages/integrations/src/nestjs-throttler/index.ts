import type { Db, Member } from '@uncorded/member';
import { rules } from '@uncorded/store';
import { boundedKey } from '../common/bounded-key.js';

export interface ThrottlerStorageOptions {
  /** Storages with the same name share their counts. The default is `throttler`. */
  name?: string;
}

/** Its times are in seconds. */
export interface ThrottlerRecord {
  totalHits: number;
  timeToExpire: number;
  isBlocked: boolean;
  timeToBlockExpire: number;
}

export interface ThrottlerStorage {
  increment(
    key: string,
    ttl: number,
    limit: number,
    blockDuration: number,
    throttlerName: string,
  ): Promise<ThrottlerRecord>;
}

const seconds = (ms: number) => Math.ceil(ms / 1000);

/** The `storage` of `ThrottlerModule`, in @nestjs/throttler 6. */
export function throttlerStorage(db: Db, options?: ThrottlerStorageOptions): ThrottlerStorage {
  const { name = 'throttler' } = rules.checkOptions(options, ['name']);
  const { limiters } = db as Member;
  rules.checkName(name);
  return {
    async increment(key, ttl, limit, blockDuration, throttlerName) {
      if (limit === undefined)
        throw rules.invalidOption(
          '@nestjs/throttler',
          'version 6 or later, for uncorded/nestjs-throttler',
        );
      const [used, retryAfter, resetAfter] = await limiters.request(
        name,
        boundedKey(`${throttlerName}:${key}`),
        {
          action: 'consume',
          algorithm: 'sliding-window',
          window: Math.max(1, ttl),
          // A limit of 0 closes a route, as a cost above the limit does.
          limit: Math.max(1, limit),
          cost: limit < 1 ? 2 : 1,
          blockFor: blockDuration > 0 ? blockDuration : undefined,
        },
      );
      const isBlocked = retryAfter > 0;
      return {
        totalHits: isBlocked ? Math.floor(limit) + 1 : used,
        timeToExpire: seconds(resetAfter),
        isBlocked,
        timeToBlockExpire: seconds(retryAfter),
      };
    },
  };
}
