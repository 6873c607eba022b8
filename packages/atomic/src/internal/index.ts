export type { Quorum, RecoveryPlan, SyncOptions } from '@uncorded/group/internal';
export {
  type AtomicOptions,
  type AtomicStats,
  AtomicTier,
  type Inventory,
} from '../atomic-tier.js';
export type { LeaseOptions } from '../leases/leases.js';
