export {
  bothKinds,
  ESTIMATE_HEADER,
  LINES_TYPE,
  MAX_BATCH_BYTES,
  MAX_BATCH_LINES,
  noCounts,
} from '../protocol/export-format.js';
export type { Health } from '../protocol/health.js';
export { collectionKinds, qualifiedName } from '../protocol/kinds.js';
