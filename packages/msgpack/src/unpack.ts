import { Unpackr } from 'msgpackr/unpack';

const REFUSED = Number.POSITIVE_INFINITY;

const unpackr = new Unpackr({ useRecords: false });

/**
 * Decodes one value with no extension and at most `maxDepth` levels of arrays and maps, or gives
 * `undefined`. msgpackr allocates whatever size an array declares and runs extensions, so it sees
 * only bytes that were walked first.
 */
export function boundedUnpack(bytes: Uint8Array, maxDepth: number): unknown {
  if (endOfValue(bytes, 0, maxDepth) !== bytes.length) return undefined;
  try {
    return unpackr.unpack(bytes);
  } catch {
    // A map's key is itself a map, for instance.
    return undefined;
  }
}

/** Allocates nothing. */
function endOfValue(bytes: Uint8Array, at: number, depth: number): number {
  const type = bytes[at];
  if (type === undefined) return REFUSED;
  const next = at + 1;
  if (type < 0x80 || type >= 0xe0) return next;
  if (type < 0x90) return endOfValues(bytes, next, 2 * (type & 0x0f), depth);
  if (type < 0xa0) return endOfValues(bytes, next, type & 0x0f, depth);
  if (type < 0xc0) return next + (type & 0x1f);
  // nil, false and true
  if (type === 0xc0 || type === 0xc2 || type === 0xc3) return next;
  // Floats and integers, whose low bits give their width.
  if (type >= 0xca && type <= 0xd3) return next + (1 << (type & 3));
  if (type >= 0xc4 && type <= 0xc6) return endOfBytes(bytes, next, 1 << (type - 0xc4));
  if (type >= 0xd9 && type <= 0xdb) return endOfBytes(bytes, next, 1 << (type - 0xd9));
  if (type < 0xdc) return REFUSED;
  // array 16, array 32, map 16 and map 32
  const width = type & 1 ? 4 : 2;
  return endOfValues(
    bytes,
    next + width,
    sizeAt(bytes, next, width) * (type < 0xde ? 1 : 2),
    depth,
  );
}

function endOfValues(bytes: Uint8Array, start: number, count: number, depth: number): number {
  if (depth === 0 || count > bytes.length - start) return REFUSED;
  let at = start;
  for (let index = 0; index < count && at !== REFUSED; index++) {
    at = endOfValue(bytes, at, depth - 1);
  }
  return at;
}

function endOfBytes(bytes: Uint8Array, at: number, width: number): number {
  return at + width + sizeAt(bytes, at, width);
}

function sizeAt(bytes: Uint8Array, at: number, width: number): number {
  if (at + width > bytes.length) return REFUSED;
  let size = 0;
  for (let index = 0; index < width; index++) size = size * 256 + bytes[at + index]!;
  return size;
}
