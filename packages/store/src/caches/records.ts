import { type Bytes, isCount, isReplicaId, lastWriterFirst } from '@uncorded/crdt/internal';
import { withPrefix } from '../encoding/bytes.js';
import { decode } from '../encoding/decode.js';
import { encode, encodeToText } from '../encoding/encode.js';
import { FIXARRAY } from '../encoding/tags.js';
import { ceilings } from '../limits.js';
import { RESERVED, WITHOUT_MARKERS } from '../replica/collection-id.js';
import type { RecordRules, VisibleRecord } from '../replica/records.js';
import type { Seen } from './stamps.js';

/*
 * A cache is an ordinary map's records. The first letter of a key says what a record is:
 *
 *   e KEY          an entry: [[seen, tags, staleFor], value]
 *   k WRITER KEY   a marker for a key: [stamp]
 *   t WRITER TAG   a marker for a tag: [stamp]
 *   f WRITER       a floor, which is a marker for everything: [stamp] from `clear`, or
 *                  [stamp, replica, counter] in place of the writer's markers up to that dot
 */
export const PREFIX = `${WITHOUT_MARKERS}${RESERVED}cache:`;
export const ENTRY = 'e';
export const KEY = 'k';
export const TAG = 't';
export const FLOOR = 'f';

const WRITER_DIGITS = 8;
const PAIR = FIXARRAY | 2;

export type Header = [seen: Seen, tags: readonly string[], staleFor: number];

export interface Invalidation {
  /** Its letter, and then its key or tag. */
  readonly subject: string;
  readonly writer: number;
  readonly stamp: number;
  /** The last of the markers that a floor stands for. */
  readonly lastDot: { replica: string; counter: number } | undefined;
}

export const encodeEntry = (header: Header, encodedValue: Bytes): Bytes =>
  withPrefix(String.fromCharCode(PAIR) + encodeToText(header, ceilings), encodedValue);

/** Leaves the value alone. `undefined` for a record that no cache wrote. */
export function headerOf(encoded: Bytes): Header | undefined {
  const header = encoded.array[encoded.start] === PAIR && decode(encoded.slice(1));
  if (!Array.isArray(header)) return undefined;
  const [seen, tags, staleFor] = header;
  const isValid =
    Array.isArray(seen) &&
    seen.length % 2 === 1 &&
    seen.every(isCount) &&
    Array.isArray(tags) &&
    tags.every((tag) => typeof tag === 'string') &&
    isCount(staleFor);
  return isValid ? (header as Header) : undefined;
}

export const decodeEntry = (encoded: Bytes) => decode<[Header, unknown]>(encoded);

export const markerKey = (subject: string, writer: number): string =>
  subject[0] + writer.toString(16).padStart(WRITER_DIGITS, '0') + subject.slice(1);

export function encodeMarker(stamp: number, lastDot?: Invalidation['lastDot']): Bytes {
  return encode(lastDot ? [stamp, lastDot.replica, lastDot.counter] : [stamp], ceilings);
}

/** `undefined` for a record that no cache wrote. */
export function invalidationOf({ key, value }: VisibleRecord): Invalidation | undefined {
  const fields = decode(value);
  const writer = Number(`0x${key.slice(1, 1 + WRITER_DIGITS)}`);
  const subject = key.slice(0, 1) + key.slice(1 + WRITER_DIGITS);
  if (!Array.isArray(fields) || !isCount(fields[0]) || markerKey(subject, writer) !== key) return;
  const [stamp, replica, counter] = fields;
  const lastDot = isReplicaId(replica) && isCount(counter) ? { replica, counter } : undefined;
  return isCount(writer) ? { subject, writer, stamp, lastDot } : undefined;
}

export const cacheRules: RecordRules = {
  isCache: true,
  resolve(a, b) {
    const stampOf = (it: VisibleRecord) => (it.key[0] === ENTRY ? 0 : invalidationOf(it)?.stamp);
    const order = (stampOf(b) ?? 0) - (stampOf(a) ?? 0) || lastWriterFirst(a, b);
    return { winner: order < 0 ? a : b };
  },
};
