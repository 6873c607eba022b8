import type { Contents } from './record.js';

/**
 * A row is one record as text, with a character for each byte. It never leaves the process.
 *
 *   ts, expiresAt, deadline   8 each, as doubles
 *   collection                1: its position among the page's collections
 *   key field, value field    2 each: a length, or `ATTACHED` plus a position
 *   key, value                unless they are attached
 */
const COLLECTION = 24;
const KEY_FIELD = 25;
const VALUE_FIELD = 27;
const HEADER_LENGTH = 29;

/** Marks a key or value that is not short text, and lies among the page's attachments. */
export const ATTACHED = 0x8000;

const times = new Float64Array(3);
const b = new Uint8Array(times.buffer);

export function header(
  { ts, expiresAt, deadline }: Contents<unknown>,
  collection: number,
  keyField: number,
  valueField: number,
): string {
  times[0] = ts;
  times[1] = expiresAt;
  times[2] = deadline;
  // Spelled out, because spreading a typed array costs as much as the rest of an insert.
  // biome-ignore format: a line for each field
  return String.fromCharCode(
    b[0]!, b[1]!, b[2]!, b[3]!, b[4]!, b[5]!, b[6]!, b[7]!,
    b[8]!, b[9]!, b[10]!, b[11]!, b[12]!, b[13]!, b[14]!, b[15]!,
    b[16]!, b[17]!, b[18]!, b[19]!, b[20]!, b[21]!, b[22]!, b[23]!,
    collection,
    keyField >> 8, keyField & 0xff,
    valueField >> 8, valueField & 0xff,
  );
}

/** `ts`, `expiresAt` and `deadline`, valid until the next call into this file. */
export function timesOf(text: string, start: number): Float64Array {
  for (let index = 0; index < COLLECTION; index++) b[index] = text.charCodeAt(start + index);
  return times;
}

export const collectionOf = (text: string, start: number) => text.charCodeAt(start + COLLECTION);
export const keyFieldOf = (text: string, start: number) => fieldAt(text, start + KEY_FIELD);
export const valueFieldOf = (text: string, start: number) => fieldAt(text, start + VALUE_FIELD);

export const keyStart = (start: number) => start + HEADER_LENGTH;
export const valueStart = (start: number, keyField: number) =>
  keyStart(start) + inlineLength(keyField);
export const lengthOf = (keyField: number, valueField: number) =>
  HEADER_LENGTH + inlineLength(keyField) + inlineLength(valueField);

const fieldAt = (text: string, at: number) => (text.charCodeAt(at) << 8) | text.charCodeAt(at + 1);
const inlineLength = (field: number) => (field >= ATTACHED ? 0 : field);
