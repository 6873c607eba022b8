export type { LeaseOptions } from '@uncorded/api/internal';
export type { Quorum, RecoveryPlan, SyncOptions } from '@uncorded/group/internal';
export {
  type AtomicOptions,
  type AtomicStats,
  AtomicTier,
} from '../atomic-tier.js';
export type { Decider } from '../limiters/decider.js';
export {
  decide,
  decodeState,
  encodeState,
  isLimitRequest,
  type LimitRequest,
  limitersFull,
  MAX_WINDOW_MS,
  type Reading,
  refusalIn,
} from '../limiters/requests.js';
