import { Bytes, codeAt, type Memory, memoryOf } from '@uncorded/crdt/internal';
import { NO_BYTES } from './bytes.js';
import * as tags from './tags.js';
import { latin1, readUtf8 } from './text.js';

/** V8 cuts a string out of another far quicker than Node makes one, so this much is made at a time. */
const WINDOW_BYTES = 8192;
const HIGH_BITS = 0x80808080;
/** An object that has held this index keeps its numbered properties in a hash table for good. */
const SPARSE_INDEX = 2 ** 31;
const NAME_SLOTS = 2048;
const recentNames: string[] = Array(NAME_SLOTS).fill('');
const forText: Memory = memoryOf(Buffer.allocUnsafeSlow(WINDOW_BYTES));

// Decoding runs no code of the user's, so it cannot be entered twice, and one cursor serves.
let { array, view } = NO_BYTES;
let position = 0;
let end = 0;
/** The bytes from `windowStart` on, as a character each. */
let window = '';
let windowStart = 0;

/** Makes a fresh copy of a value. `encoded` must come from `encode` or have passed a `Reader`. */
export function decode<T = unknown>(encoded: Bytes): T {
  ({ array, view, end } = encoded);
  position = windowStart = encoded.start;
  try {
    return readValue() as T;
  } finally {
    ({ array, view } = NO_BYTES);
    window = '';
  }
}

/** Likewise for what `encodeToText` gave. */
export function decodeText<T = unknown>(encoded: string): T {
  const { length } = encoded;
  const memory = length <= WINDOW_BYTES ? forText : memoryOf(Buffer.allocUnsafe(length));
  latin1.write(encoded, memory.array, 0);
  window = encoded;
  return decode(new Bytes(memory, 0, length));
}

function readValue(): unknown {
  const tag = array[position++]!;
  if (tag < tags.FIXMAP) return tag;
  if (tag < tags.FIXARRAY) return readProperties(tag & 0x0f);
  if (tag < tags.FIXSTR) return readItems(tag & 0x0f);
  if (tag < tags.NIL) return readString(tag & 0x1f);
  switch (tag) {
    case tags.NIL:
      return null;
    case tags.FALSE:
      return false;
    case tags.TRUE:
      return true;
    case tags.STR8:
    case tags.STR16:
    case tags.STR32:
      return readString(readUnsigned(1 << (tag - tags.STR8)));
    case tags.UINT8:
    case tags.UINT16:
    case tags.UINT32:
      return readUnsigned(1 << (tag - tags.UINT8));
    case tags.INT16:
      return (readUnsigned(2) << 16) >> 16;
    case tags.INT32:
      return readUnsigned(4) | 0;
    case tags.FLOAT64:
      return readFloat();
    case tags.BIN8:
    case tags.BIN16:
    case tags.BIN32:
      return readBytes(readUnsigned(1 << (tag - tags.BIN8)));
    case tags.ARRAY16:
    case tags.ARRAY32:
      return readItems(readUnsigned(tag === tags.ARRAY16 ? 2 : 4));
    case tags.MAP16:
    case tags.MAP32:
      return readProperties(readUnsigned(tag === tags.MAP16 ? 2 : 4));
    case tags.FIXEXT8:
      position++;
      return new Date(readFloat());
    case tags.EXT32: {
      const size = readUnsigned(4);
      position++;
      return Buffer.from(readBytes(size).buffer).toString('utf16le');
    }
    default:
      return tag - 0x100;
  }
}

function readItems(count: number): unknown[] {
  // An array that grows by `push` has room for 17, which would make `[0]` four times as large.
  const items: unknown[] = new Array(count);
  for (let index = 0; index < count; index++) items[index] = readValue();
  return items;
}

function readProperties(count: number): object {
  const object: Record<string, unknown> = {};
  let isSparse = false;
  for (let index = 0; index < count; index++) {
    const name = readName();
    if (!isSparse && startsWithDigit(name)) {
      makeSparse(object);
      isSparse = true;
    }
    const value = readValue();
    if (name !== '__proto__') object[name] = value;
    else
      Object.defineProperty(object, name, {
        value,
        enumerable: true,
        writable: true,
        configurable: true,
      });
  }
  return object;
}

const startsWithDigit = (name: string) => (codeAt(name, 0) - 0x30) >>> 0 < 10;

/** Otherwise V8 takes `{ 999: 0 }` for an array of a thousand, and six bytes decode to 12 KB. */
function makeSparse(object: Record<number, unknown>): void {
  object[SPARSE_INDEX] = 0;
  delete object[SPARSE_INDEX];
}

/**
 * V8 must look a new string up in its table before it can name a property. Documents repeat their
 * names, so the strings that have been through that are kept.
 */
function readName(): string {
  const size = array[position]! - tags.FIXSTR;
  if (size < 1 || size > 0x1f) return readValue() as string;
  const start = position + 1;
  const mixed = array[start]! + 31 * array[start + (size >> 1)]! + 541 * array[start + size - 1]!;
  const slot = (mixed + 97 * size) & (NAME_SLOTS - 1);
  const recent = recentNames[slot]!;
  if (recent.length === size && liesAt(recent, start)) {
    position = start + size;
    return recent;
  }
  const name = readValue() as string;
  // Only in ASCII is each character one byte. `keys` gives V8's own copy, which is no slice of `window`.
  if (isAscii(start, position)) recentNames[slot] = Object.keys({ [name]: 0 })[0]!;
  return name;
}

function liesAt(name: string, start: number): boolean {
  const bytes = array;
  for (let index = 0; index < name.length; index++) {
    if (name.charCodeAt(index) !== bytes[start + index]) return false;
  }
  return true;
}

function isAscii(from: number, to: number): boolean {
  const bytes = view;
  let seen = 0;
  let at = from;
  for (; at + 4 <= to; at += 4) seen |= bytes.getInt32(at, true);
  for (; at < to; at++) seen |= bytes.getUint8(at);
  return (seen & HIGH_BITS) === 0;
}

function readString(size: number): string {
  const from = position;
  const to = from + size;
  position = to;
  if (size > WINDOW_BYTES || !isAscii(from, to)) return readUtf8(array, from, to);
  if (to > windowStart + window.length) {
    windowStart = from;
    window = latin1.read(array, from, Math.min(end, from + WINDOW_BYTES));
  }
  return window.slice(from - windowStart, to - windowStart);
}

function readBytes(size: number): Uint8Array {
  // Not a slice of Node's pool, through whose `buffer` a caller would see other data.
  const bytes = new Uint8Array(size);
  bytes.set(array.subarray(position, position + size));
  position += size;
  return bytes;
}

function readFloat(): number {
  position += 8;
  return view.getFloat64(position - 8);
}

function readUnsigned(width: number): number {
  let integer = 0;
  for (let index = 0; index < width; index++) integer = integer * 256 + array[position++]!;
  return integer;
}
