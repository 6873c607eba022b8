export {
  type AtomicEntry,
  AtomicMap,
  type AtomicMapOptions,
  type AtomicWriteOptions,
  type Comparison,
  type Contest,
  type Versioned,
} from './api/atomic-map.js';
export { Lease } from './api/lease.js';
export type { LeaseOptions, Leases } from './api/leases.js';
export type { AtomicStats, Quorum } from './api/quorum.js';
export { AtomicTier, type Inventory } from './atomic-tier.js';
export type { CallOptions } from './calls/caller.js';
export { noVoters } from './calls/errors.js';
export { type AtomicOptions, type Cluster, FEATURE, type LivePeer } from './context.js';
export { PeerSync, type SyncOptions } from './freshness/sync.js';
export type { RecoveryPlan } from './group/recovery.js';
export { holdsLogAfter } from './log/disk-format.js';
export { MAX_VOTERS } from './wire/frames.js';
