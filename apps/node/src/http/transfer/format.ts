import type { RestoreOutcome } from '@uncorded/store';

// What the member and the command both know of an export. The command loads it, so it imports no code.

export const FORMAT_NAME = 'uncorded-export';
export const FORMAT_VERSION = 1;
export const LINES_TYPE = 'application/x-ndjson';
/** About how many records an export will have, for a progress bar. */
export const ESTIMATE_HEADER = 'uncorded-estimated-records';

/** A batch ends with the line that takes it past either. That keeps a member's pauses short. */
export const MAX_BATCH_BYTES = 256 * 1024;
export const MAX_BATCH_LINES = 2_000;

export type Counts = Record<RestoreOutcome, number>;

export const noCounts = (): Counts => ({
  written: 0,
  removed: 0,
  present: 0,
  differs: 0,
  barred: 0,
  expired: 0,
});

export interface NewCollection {
  name: string;
  kind: 'set' | 'map';
  /** The first line that writes to it. */
  line: number;
}

/** The answer to one batch. All but `counts` lets a caller check a whole file before it writes. */
export interface BatchResult {
  counts: Counts;
  addedBytes: number;
  newCollections: NewCollection[];
  roomForCollections: number;
  maxLineBytes: number;
}

export const firstLine = (now: Date): string =>
  `${JSON.stringify({ format: FORMAT_NAME, version: FORMAT_VERSION, exportedAt: now })}\n`;

export const lastLine = (records: number): string => `${JSON.stringify({ end: true, records })}\n`;

export const bothKinds = ({ name, kind, line }: NewCollection): string =>
  `Line ${line} made the collection ${JSON.stringify(name)} a ${kind}, and a name serves one kind. Rename one of the two.`;
