export { DotCore } from './core/dot-core.js';
export { PAGE_SIZE } from './core/handle.js';
export { SEGMENT_COUNT, segmentOfKey } from './core/key-hash.js';
export type { CoreObserver, Remnants } from './core/observer.js';
export { bisect, contains, isRanges, type Ranges } from './core/ranges.js';
export {
  type Contents,
  type DotRecord,
  type Draft,
  type Expiry,
  expires,
  hasExpired,
  holdsValue,
  isCount,
  isRemnant,
  isReplicaId,
  isSameDot,
  lastWriterFirst,
  MARKER,
  type Moment,
  type ValueRecord,
} from './core/record.js';
export { fitsInRow, type Latin1 } from './core/rows.js';
export {
  countOf,
  isShares,
  joinShares,
  type Share,
  type Shares,
  withIncrement,
  withReset,
} from './core/shares.js';
export type { DeadRange, FrozenRecords, Snapshot } from './core/snapshot.js';
export { checkSummary, type ReplicaSummary, type Summary } from './core/summary.js';
export { CrdtError, type CrdtErrorCode } from './error.js';
export { CounterMap } from './types/counter-map.js';
export type { Delta } from './types/delta.js';
export { ORMap, type Sibling } from './types/or-map.js';
export { ORSet } from './types/or-set.js';
export type { Listener, Options } from './types/replicated.js';
export { TwoPhaseMap } from './types/two-phase-map.js';
export { TwoPhaseSet } from './types/two-phase-set.js';
