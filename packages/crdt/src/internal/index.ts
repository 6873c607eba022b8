export { Bytes, type Key, type Memory, memoryOf } from '../core/bytes.js';
export { BytesRecord, rawKeyOf, withContents } from '../core/bytes-record.js';
export { codeAt } from '../core/code-at.js';
export { PAGE_SIZE } from '../core/handle.js';
export { hashOfKey, SEGMENT_COUNT, segmentOfKey } from '../core/key-hash.js';
export { bisect, contains, isRanges, type Ranges } from '../core/ranges.js';
export {
  type Contents,
  type DotRecord,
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
  MAX_INTEGER,
  type Moment,
  type ValueRecord,
} from '../core/record.js';
export { isInlineKey, isInlineValue } from '../core/rows.js';
export {
  countOf,
  isShares,
  joinShares,
  type Shares,
  withIncrement,
  withReset,
} from '../core/shares.js';
export type { DeadRange, FrozenRecords, Snapshot } from '../core/snapshot.js';
export { checkSummary, type ReplicaSummary } from '../core/summary.js';
