export {
  type BatchResult,
  type Counts,
  FORMAT_NAME,
  FORMAT_VERSION,
  type NewCollection,
  type PeerReport,
  parseDuration,
  parseTime,
  type StatsReport,
  toTaggedJson,
  untag,
} from '@uncorded/api/internal';
