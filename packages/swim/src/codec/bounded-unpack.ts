import { Unpackr } from 'msgpackr/unpack';

/** A packet holds lists, which hold records. */
const MAX_DEPTH = 3;
const REFUSED = Number.POSITIVE_INFINITY;

const unpackr = new Unpackr({ useRecords: false });

/**
 * Decodes one MessagePack value, or gives `undefined`. msgpackr allocates whatever size an array
 * declares and runs extensions, so it sees only bytes that were walked first.
 */
export function boundedUnpack(bytes: Uint8Array): unknown {
  if (endOfValue(bytes, 0, 0) !== bytes.length) return undefined;
  return unpackr.unpack(bytes);
}

/** Allocates nothing, and knows only the types that the native format uses. */
function endOfValue(bytes: Uint8Array, at: number, depth: number): number {
  const type = bytes[at];
  if (type === undefined) return REFUSED;
  if (type < 0x80) return at + 1;
  if (type >= 0x90 && type < 0xa0) return endOfArray(bytes, at + 1, type & 0x0f, depth);
  if (type >= 0xa0 && type < 0xc0) return at + 1 + (type & 0x1f);
  switch (type) {
    case 0xc0: // nil
    case 0xc2: // false
    case 0xc3: // true
      return at + 1;
    case 0xcc: // uint 8
      return at + 2;
    case 0xcd: // uint 16
      return at + 3;
    case 0xce: // uint 32
      return at + 5;
    case 0xcb: // float 64
      return at + 9;
    case 0xc4: // bin 8
    case 0xd9: // str 8
      return at + 2 + sizeAt(bytes, at + 1, 1);
    case 0xc5: // bin 16
    case 0xda: // str 16
      return at + 3 + sizeAt(bytes, at + 1, 2);
    case 0xdc: // array 16
      return endOfArray(bytes, at + 3, sizeAt(bytes, at + 1, 2), depth);
    case 0xdd: // array 32
      return endOfArray(bytes, at + 5, sizeAt(bytes, at + 1, 4), depth);
    default:
      return REFUSED;
  }
}

function endOfArray(bytes: Uint8Array, start: number, count: number, depth: number): number {
  if (depth === MAX_DEPTH || count > bytes.length - start) return REFUSED;
  let at = start;
  for (let index = 0; index < count && at !== REFUSED; index++) {
    at = endOfValue(bytes, at, depth + 1);
  }
  return at;
}

function sizeAt(bytes: Uint8Array, at: number, width: number): number {
  if (at + width > bytes.length) return REFUSED;
  let size = 0;
  for (let index = 0; index < width; index++) size = size * 256 + bytes[at + index]!;
  return size;
}
