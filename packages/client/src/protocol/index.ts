export * from './export-format.js';
export type { Health } from './health.js';
export * from './kinds.js';
export type { PeerReport, StatsReport } from './stats.js';
export { toTaggedJson, untag } from './tagged-json.js';
export { parseDuration, parseTime } from './time.js';
