export { type CallerOf, type CallOptions, DEFAULT_TIMEOUT_MS } from '../calls/caller.js';
export { closed, noVoters } from '../calls/errors.js';
export { type Cluster, FEATURE, type GroupOptions, type LivePeer } from '../context.js';
export { PeerSync, type SyncOptions } from '../freshness/sync.js';
export { GroupMember } from '../group-member.js';
export { holdsSeatAfter } from '../log/disk-format.js';
export type { RecoveryPlan } from '../membership/recovery.js';
export type { GroupStats, Quorum } from '../quorum.js';
export { count, keptText, time } from '../state/fields.js';
export {
  type Applying,
  type Declaration,
  DONE,
  FULL,
  type GroupEvent,
  type Kind,
  type OperationOf,
  operationsOn,
  type Part,
  REFUSED,
  type Result,
  type Shared,
} from '../state/kind.js';
export { Machine } from '../state/machine.js';
export type { TurnEnd } from '../turn-end.js';
export { MAX_VOTERS } from '../wire/frames.js';
