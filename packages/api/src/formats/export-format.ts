import type { CollectionKind } from './kinds.js';

export const FORMAT_NAME = 'uncorded-export';
/** The version of an export with jobs. Every version up to it can be imported. */
export const FORMAT_VERSION = 3;
/** An export has the lowest version that it can, so that an older release reads it too. */
export const VERSION_WITHOUT_JOBS = 2;
export const LINES_TYPE = 'application/x-ndjson';
/** About how many records an export will have, for a progress bar. */
export const ESTIMATE_HEADER = 'uncorded-estimated-records';

/** An import is sent in batches of about this size, so that each blocks the member only briefly. */
export const MAX_BATCH_BYTES = 256 * 1024;
export const MAX_BATCH_LINES = 2_000;

/** How many records of an import had each outcome. */
export type Counts = ReturnType<typeof noCounts>;

export const noCounts = () => ({
  written: 0,
  removed: 0,
  present: 0,
  differs: 0,
  barred: 0,
  gone: 0,
  expired: 0,
});

export interface NewCollection {
  name: string;
  kind: CollectionKind;
  /** The first line that writes to it. */
  line: number;
}

/** The answer to one batch. All but `counts` lets a caller check a whole file before it writes. */
export interface BatchResult {
  counts: Counts;
  addedBytes: number;
  /** From a dry run. A member of a release without jobs gives none. */
  addedJobBytes?: number;
  newCollections: NewCollection[];
  roomForCollections: number;
  maxLineBytes: number;
}

/** The message for an export that uses one name for both a set and a map. */
export const bothKinds = ({ name, kind, line }: NewCollection): string =>
  `Line ${line} made the collection ${JSON.stringify(name)} a ${kind}, and a name serves one kind. Rename one of the two.`;
