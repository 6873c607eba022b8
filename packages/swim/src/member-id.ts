import type { Random } from '@uncorded/transport';
import { SwimError } from './errors.js';

export const ID_BYTES = 16;

/** Where the two digits of each byte stand in a UUID's text. */
const OFFSETS = [0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34];
const DIGITS = Buffer.from('0123456789abcdef');
// Read out of a buffer, the text is one flat string: a smaller and quicker key than a concatenation.
const text = Buffer.alloc(36, '-');

/** A UUID in either case. Tarantool takes the one of all zeros for no id at all. */
export function isId(value: unknown): value is string {
  return (
    typeof value === 'string' &&
    /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(value) &&
    /[^0-]/.test(value)
  );
}

/** Gives the id as members list it. */
export function checkId(value: unknown): string {
  if (isId(value)) return value.toLowerCase();
  throw new SwimError('INVALID_ID', "A member's id is a UUID. Take it from members().");
}

export function randomId(random: Random): string {
  const bytes = new Uint8Array(random.bytes(ID_BYTES));
  bytes[6] = (bytes[6]! & 0x0f) | 0x40;
  bytes[8] = (bytes[8]! & 0x3f) | 0x80;
  return idFromBytes(bytes);
}

export function idFromBytes(bytes: Uint8Array): string {
  for (let index = 0; index < ID_BYTES; index++) {
    const offset = OFFSETS[index]!;
    text[offset] = DIGITS[bytes[index]! >> 4]!;
    text[offset + 1] = DIGITS[bytes[index]! & 0x0f]!;
  }
  return text.toString('latin1');
}

export function idToBytes(id: string): Uint8Array {
  const bytes = new Uint8Array(ID_BYTES);
  for (let index = 0; index < ID_BYTES; index++) {
    const offset = OFFSETS[index]!;
    bytes[index] = (digitAt(id, offset) << 4) | digitAt(id, offset + 1);
  }
  return bytes;
}

function digitAt(id: string, offset: number): number {
  const code = id.charCodeAt(offset);
  return code <= 0x39 ? code - 0x30 : code - 0x57;
}
