export {
  type AtomicEntry,
  AtomicMap,
  type AtomicMapCalls,
  type AtomicWriteOptions,
  type Comparison,
  type Contest,
  type Versioned,
} from '../atomic-maps/atomic-map.js';
export { MAX_MERGED_UPDATES, type Merger } from '../atomic-maps/merged-write.js';
export type { AtomicChange, Watching } from '../atomic-maps/watching.js';
export * from '../formats/batch.js';
export * from '../formats/export-format.js';
export * from '../formats/kinds.js';
export { mayHaveTags, toTaggedJson, untag } from '../formats/tagged-json.js';
export { parseDuration, parseTime } from '../formats/time.js';
export {
  type AtomicCallOptions,
  checkIncrement,
  type ExpiryOptions,
  type HandleContext,
} from '../handle.js';
export { type Grant, Lease, type LeaseCalls } from '../leases/lease.js';
export { checkLeaseTtl, type LeaseOptions, Leases } from '../leases/leases.js';
export { MAX_RENEWAL_CHARACTERS, MAX_RENEWALS } from '../leases/operations.js';
export {
  Limiter,
  type LimiterAlgorithm,
  type LimiterCalls,
  type LimiterOptions,
  type Verdict,
} from '../limiters/limiter.js';
export { limiterAlgorithms, limiterFields } from '../limiters/operations.js';
export { itemsOf, type Listing, listing, type Page } from '../listing.js';
export {
  type Finding,
  type Health,
  type MemberInfo,
  type PeerReport,
  problem,
  type Quorum,
  type RecoveryPlan,
  type StatsReport,
} from '../member/shapes.js';
export { allOperations, callableOperations, operations } from '../operations.js';
export { type Field, type Fields, MAX_WAIT_MS } from '../table/field.js';
export {
  confirmation,
  DEFAULT_CONFIRM_MS,
  DEFAULT_MAJORITY_MS,
  DEFAULT_WAIT_MS,
  MAX_PAGE_ITEMS,
  majority,
} from '../table/fields.js';
export {
  BYTES_TYPE,
  type Calls,
  type Content,
  type InputOf,
  JSON_TYPE,
  type Method,
  type Operation,
  type Operations,
  type OptionsOf,
  type OutputOf,
  type QueryOf,
} from '../table/operation.js';
export { checkName, type ErrorClass, readFields, targetOf } from '../table/query.js';
export type { Shape } from '../table/shape.js';
