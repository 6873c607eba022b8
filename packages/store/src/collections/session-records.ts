import {
  type Bytes,
  type Expiry,
  holdsValue,
  isRemnant,
  lastWriterFirst,
  type Moment,
  withContents,
} from '@uncorded/crdt/internal';
import { textOf, withPrefix } from '../encoding/bytes.js';
import {
  MAX_LIFETIME_MS,
  type RecordRules,
  type StoredRecord,
  type VisibleRecord,
} from '../replica/records.js';

/*
 * A session's record holds `[version, value]`. A set makes a new version, and a touch copies the
 * record with a later expiry. So however sets and touches cross, the latest set's value wins.
 *
 * A version is the time of its set in microseconds, as hex digits of fixed length. Encoded values
 * therefore sort by version, and equal versions by their bytes, with no decoding.
 */
const VERSION_DIGITS = 14;
const HALF_RANGE = 16 ** (VERSION_DIGITS / 2);
const VERSIONS_PER_MS = 1000;
/** MessagePack for "a list of two, the first a string of that length". */
const HEADER = `\x92${String.fromCharCode(0xa0 | VERSION_DIGITS)}`;
const VALUE_START = HEADER.length + VERSION_DIGITS;
/**
 * A remnant is a list of one binary, with what it keeps of the record's value. That sorts below
 * every value, so a member that knows no remnants never renews one.
 */
const REMNANT_HEADER = '\x91\xc6';
const LENGTH_BYTES = 4;

/** A renewal that adds less than this share of the lifetime is not worth a write. */
const LEAST_GAIN = 0.1;

const versionOf = (versioned: Bytes) =>
  Number.parseInt(textOf(versioned.slice(HEADER.length, VALUE_START)), 16) || 0;

/** `[version, value]`, or of a remnant as much of that as is left. */
const versionedOf = (record: VisibleRecord) =>
  isRemnant(record) ? record.value.slice(REMNANT_HEADER.length + LENGTH_BYTES) : record.value;

function remnantOf(versioned: Bytes, keepsValue: boolean): Bytes {
  const kept = keepsValue ? versioned : versioned.slice(0, VALUE_START);
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32BE(kept.length);
  return withPrefix(REMNANT_HEADER + length.toString('latin1'), kept);
}

export const withoutVersion = (versioned: Bytes): Bytes => versioned.slice(VALUE_START);

/** A version above that of `replaced`, and no earlier than its last touch. */
export function withVersion(encoded: Bytes, replaced: StoredRecord | undefined, at: Moment) {
  let version = at.now * VERSIONS_PER_MS;
  if (replaced && holdsValue(replaced)) {
    version = Math.max(
      version,
      replaced.ts * VERSIONS_PER_MS,
      versionOf(versionedOf(replaced)) + 1,
    );
  }
  return withPrefix(HEADER + digitsOf(version), encoded);
}

/** In two halves, since V8 takes ten times as long to print a number that is no small integer. */
function digitsOf(version: number): string {
  const high = Math.floor(version / HALF_RANGE);
  const halfOf = (number: number) => number.toString(16).padStart(VERSION_DIGITS / 2, '0');
  return halfOf(high) + halfOf(version - high * HALF_RANGE);
}

/**
 * A set's record is held for `rememberMs` even if it expires sooner, though only as a remnant. That
 * beats an older value that a member beyond a cut has kept alive.
 */
export function heldAtLeast(expiry: Expiry, rememberMs: number, at: Moment): Expiry {
  const deadline = Math.max(expiry.deadline, at.monotonic + Math.min(rememberMs, MAX_LIFETIME_MS));
  return { expiresAt: expiry.expiresAt, deadline };
}

/** The expiry of a copy that lives until `wanted`, or `undefined` if that gains too little. */
export function renewalOf(held: Expiry, wanted: Expiry, lifetimeMs: number): Expiry | undefined {
  if (held.expiresAt === Infinity) return undefined;
  // By either clock: a writer whose clock was ahead left an `expiresAt` beyond the erasure.
  const gainMs = Math.max(wanted.expiresAt - held.expiresAt, wanted.deadline - held.deadline);
  if (gainMs < lifetimeMs * LEAST_GAIN) return undefined;
  return {
    expiresAt: Math.max(wanted.expiresAt, held.expiresAt + 1),
    deadline: Math.max(wanted.deadline, held.deadline),
  };
}

function renewedBy(loser: VisibleRecord, winner: VisibleRecord) {
  return { winner, renewal: renewalOf(winner, loser, loser.expiresAt - loser.ts) };
}

/** A touch that came after the winning set, and had not seen it, still shows the session in use. */
const showsUse = (loser: VisibleRecord, winner: VisibleRecord) =>
  loser.ts * VERSIONS_PER_MS > versionOf(versionedOf(winner)) && loser.expiresAt > winner.expiresAt;

/** A remnant loses to its own version, which another member has touched. */
function resolveRemnant(a: VisibleRecord, b: VisibleRecord) {
  const lead =
    versionOf(versionedOf(a)) - versionOf(versionedOf(b)) ||
    Number(isRemnant(b)) - Number(isRemnant(a)) ||
    lastWriterFirst(b, a);
  const [winner, loser] = lead > 0 ? [a, b] : [b, a];
  const value = versionedOf(winner);
  if (value.length === VALUE_START || !showsUse(loser, winner)) return { winner };
  return renewedBy(loser, withContents(winner, value));
}

export const sessionRules: RecordRules = {
  reserveShare: 1,
  remnantOf,
  resolve(a, b) {
    if (isRemnant(a) || isRemnant(b)) return resolveRemnant(a, b);
    const order = a.value.compare(b.value);
    if (order === 0) {
      const isLonger =
        a.expiresAt === b.expiresAt ? lastWriterFirst(a, b) < 0 : a.expiresAt > b.expiresAt;
      const [winner, loser] = isLonger ? [a, b] : [b, a];
      // A clock that is ahead gives the later `expiresAt` to a record that is erased sooner.
      const isCutShort = loser.expiresAt < winner.expiresAt && loser.deadline > winner.deadline;
      return isCutShort ? renewedBy(loser, winner) : { winner };
    }
    const [winner, loser] = order > 0 ? [a, b] : [b, a];
    return showsUse(loser, winner) ? renewedBy(loser, winner) : { winner };
  },
};
