export {
  type BatchResult,
  type Counts,
  FORMAT_NAME,
  FORMAT_VERSION,
  type NewCollection,
} from './export-format.js';
export type { PeerReport, StatsReport } from './stats.js';
export { toTaggedJson, untag } from './tagged-json.js';
export { parseDuration, parseTime } from './time.js';
