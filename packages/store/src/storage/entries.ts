import {
  isRanges,
  isReplicaId,
  type Key,
  MARKER,
  type Moment,
  type Ranges,
  rawKeyOf,
} from '@uncorded/crdt/internal';
import { DeltaWriter, readDelta } from '../encoding/delta.js';
import { Reader } from '../encoding/reader.js';
import { Writer } from '../encoding/writer.js';
import { malformed, StoreError } from '../error.js';
import type { StoredRecord } from '../replica/records.js';

/**
 * The format of what a store keeps. Each entry is a byte for its kind, then MessagePack fields.
 *
 *   header               the format's version, and the total running time in milliseconds
 *   known/REPLICA        its id, and the ranges of its dots that are held or dead
 *   page/REPLICA/N       the small records among 32 counters, as a delta
 *   record/REPLICA/N     one large record, so that it is not written again with its neighbours
 *   claim                the replicas that the next start may answer takes for
 *   note/NAME            its name, and a value that is not replicated
 *
 * A record's lifetime is stored as the running time at which it ends.
 */
export const FORMAT_VERSION = 1;

const Kind = { header: 1, known: 2, records: 3, claim: 4, note: 5 } as const;

export const PAGE_COUNTERS = 32;
const MAX_SMALL_RECORD_BYTES = 1024;

export const HEADER_KEY = 'header';
export const CLAIM_KEY = 'claim';
// A peer chooses its replica id, and JSON makes any string a well-formed one.
export const knownKey = (replica: string) => `known/${JSON.stringify(replica)}`;
export const pageKey = (replica: string, page: number) => `page/${JSON.stringify(replica)}/${page}`;
export const recordKey = (replica: string, counter: number) =>
  `record/${JSON.stringify(replica)}/${counter}`;
export const noteKey = (name: string) => `note/${JSON.stringify(name)}`;

export const isSmallEntry = (key: Key, value: StoredRecord['value']): boolean =>
  key.length + (value === MARKER ? 0 : value.length) <= MAX_SMALL_RECORD_BYTES;
export const isSmall = (record: StoredRecord): boolean =>
  isSmallEntry(rawKeyOf(record), record.value);

const writer = new Writer();
const deltaWriter = new DeltaWriter(Kind.records);

export const writeHeader = (runningMs: number) =>
  writer.byte(Kind.header).number(FORMAT_VERSION).number(runningMs).take();
export const writeClaim = (replicas: readonly string[]) =>
  writer.byte(Kind.claim).strings(replicas).take();
export const writeNote = (name: string, encoded: string) =>
  writer.byte(Kind.note).string(name).encoded(encoded).take();
export const writeKnown = (replica: string, known: Ranges) =>
  writer.byte(Kind.known).string(replica).ranges(known).take();

/** `origin` is the monotonic time at which the running time was zero. */
export function writeRecords(
  records: readonly StoredRecord[],
  origin: Moment,
): Uint8Array | undefined {
  if (records.length === 0) return undefined;
  for (const record of records) deltaWriter.record(record, origin);
  return deltaWriter.take();
}

export type Entry =
  | { kind: 'known'; replica: string; known: Ranges }
  | { kind: 'records'; records: StoredRecord[] }
  | { kind: 'claim'; replicas: readonly string[] }
  | { kind: 'note'; name: string; encoded: string };

/** Returns the running time. */
export function readHeader(bytes: Uint8Array): number {
  const reader = new Reader(bytes);
  if (reader.byte() !== Kind.header) throw malformed('the header is missing');
  const version = reader.count();
  if (version > FORMAT_VERSION) {
    throw new StoreError(
      'STORAGE_TOO_NEW',
      `The stored data is in format ${version}, and this release reads up to ${FORMAT_VERSION}. Run a newer release, or start from an empty folder.`,
    );
  }
  const runningMs = reader.count();
  reader.expectEnd();
  return runningMs;
}

export function readEntry(bytes: Uint8Array, origin: Moment): Entry {
  const reader = new Reader(bytes);
  const entry = readFields(reader, origin);
  reader.expectEnd();
  return entry;
}

function readFields(reader: Reader, origin: Moment): Entry {
  switch (reader.byte()) {
    case Kind.known: {
      const replica = reader.string();
      const known = reader.ranges();
      if (!isReplicaId(replica) || !isRanges(known))
        throw malformed('the known dots are not valid');
      return { kind: 'known', replica, known };
    }
    case Kind.records: {
      const records = readDelta(reader, origin);
      if (!records.every((piece) => 'counter' in piece))
        throw malformed('dead dots are among the records');
      return { kind: 'records', records: records as StoredRecord[] };
    }
    case Kind.claim:
      return { kind: 'claim', replicas: reader.strings() };
    case Kind.note:
      return { kind: 'note', name: reader.string(), encoded: reader.encoded() };
    default:
      throw malformed('its kind is unknown');
  }
}
