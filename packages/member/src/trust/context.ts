import type { ThrottledLog } from '@uncorded/log';
import type { Clock } from '@uncorded/transport';
import type { RefusalListener } from '../links/recent-refusals.js';
import type { Keys } from './keys.js';

export interface HandshakeLimits {
  readonly helloTimeoutMs: number;
  readonly maxPendingLinks: number;
}

export function newCounters() {
  return {
    /** Not sealed with any of this member's secrets, or changed on the way. */
    datagramsJunk: 0,
    /** Genuine, but dated too far from now, or before this member started. */
    datagramsUntimely: 0,
    datagramsRepeated: 0,
    /** Callers with another secret, or none. */
    linksRefused: 0,
    /** Callers that ran out of time, or made room for newer ones. */
    linksSilent: 0,
    linksPending: 0,
    /** Dials on which every secret was refused. */
    dialsRefused: 0,
  };
}

export interface TrustContext {
  /** One for each secret. The first sends. */
  readonly keys: readonly Keys[];
  readonly clock: Clock;
  readonly log: ThrottledLog;
  readonly limits: HandshakeLimits;
  readonly onRefusal?: RefusalListener;
  readonly counters: ReturnType<typeof newCounters>;
}
