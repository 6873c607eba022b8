export type { LeaseOptions } from '@uncorded/api/internal';
export type { Quorum, RecoveryPlan, SyncOptions } from '@uncorded/group/internal';
export {
  type AtomicOptions,
  type AtomicStats,
  AtomicTier,
} from '../atomic-tier.js';
