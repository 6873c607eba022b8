export {
  type BatchResult,
  bothKinds,
  type Counts,
  ESTIMATE_HEADER,
  FORMAT_NAME,
  FORMAT_VERSION,
  LINES_TYPE,
  MAX_BATCH_BYTES,
  MAX_BATCH_LINES,
  type NewCollection,
  noCounts,
} from './export-format.js';
export type { PeerReport, StatsReport } from './stats.js';
export { toTaggedJson, untag } from './tagged-json.js';
export { parseDuration, parseTime } from './time.js';
