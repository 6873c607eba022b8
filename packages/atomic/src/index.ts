export type { CallOptions, Quorum, RecoveryPlan, SyncOptions } from '@uncorded/group';
export {
  type AtomicOptions,
  type AtomicStats,
  AtomicTier,
  type Inventory,
} from './atomic-tier.js';
export { Lease } from './leases/lease.js';
export type { LeaseOptions, Leases } from './leases/leases.js';
export {
  type AtomicEntry,
  AtomicMap,
  type AtomicMapOptions,
  type AtomicWriteOptions,
  type Comparison,
  type Contest,
  type Versioned,
} from './maps/atomic-map.js';
