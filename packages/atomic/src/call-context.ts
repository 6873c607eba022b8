import type { StoreLimits } from '@uncorded/store';
import type { Clock, Random } from '@uncorded/transport';

/** What a kind's handles need of their member. */
export interface CallContext<Caller> {
  readonly caller: Caller;
  readonly clock: Clock;
  readonly random: Random;
  readonly limits: StoreLimits;
}

export const CALL_OPTIONS = ['timeout', 'signal'] as const;
