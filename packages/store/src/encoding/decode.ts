import * as tags from './tags.js';

// Decoding runs no code of the user's, so it cannot be entered twice, and one cursor serves.
let source = '';
let position = 0;

const floatBytes = new DataView(new ArrayBuffer(8));
const NOT_ASCII = /[\x80-\uffff]/;
/** Up to here a loop is quicker than a regular expression. */
const SHORT_STRING_LENGTH = 8;
/** An object that has held this index keeps its numbered properties in a hash table for good. */
const SPARSE_INDEX = 2 ** 31;
const recentNames: string[] = Array(256).fill('');

/** Makes a fresh copy of a value. `encoded` must come from `encode` or have passed a `Reader`. */
export function decode<T = unknown>(encoded: string): T {
  source = encoded;
  position = 0;
  const value = readValue();
  source = '';
  return value as T;
}

function readValue(): unknown {
  const tag = source.charCodeAt(position++);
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
      return Buffer.from(readRaw(size), 'latin1').toString('utf16le');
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

const startsWithDigit = (name: string) => (name.charCodeAt(0) - 0x30) >>> 0 < 10;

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
  const size = source.charCodeAt(position) - tags.FIXSTR;
  if (size < 1 || size > 0x1f) return readValue() as string;
  const slot =
    (size + 7 * source.charCodeAt(position + 1) + 61 * source.charCodeAt(position + size)) %
    recentNames.length;
  const recent = recentNames[slot]!;
  if (recent.length === size && isNext(recent)) {
    position += 1 + size;
    return recent;
  }
  const name = readValue() as string;
  // Only in ASCII is each character one byte. `keys` gives V8's own copy, which is no slice of `source`.
  if (name.length === size && isAscii(name)) recentNames[slot] = Object.keys({ [name]: 0 })[0]!;
  return name;
}

function isNext(name: string): boolean {
  for (let index = 0; index < name.length; index++) {
    if (name.charCodeAt(index) !== source.charCodeAt(position + 1 + index)) return false;
  }
  return true;
}

function isAscii(text: string): boolean {
  if (text.length > SHORT_STRING_LENGTH) return !NOT_ASCII.test(text);
  let seen = 0;
  for (let index = 0; index < text.length; index++) seen |= text.charCodeAt(index);
  return seen < 0x80;
}

function readString(size: number): string {
  const raw = readRaw(size);
  return isAscii(raw) ? raw : Buffer.from(raw, 'latin1').toString('utf8');
}

function readBytes(size: number): Uint8Array {
  // Not a slice of Node's pool, through whose `buffer` a caller would see other data.
  const bytes = new Uint8Array(size);
  Buffer.from(bytes.buffer).write(readRaw(size), 'latin1');
  return bytes;
}

function readRaw(size: number): string {
  position += size;
  return source.slice(position - size, position);
}

function readFloat(): number {
  floatBytes.setUint32(0, readUnsigned(4));
  floatBytes.setUint32(4, readUnsigned(4));
  return floatBytes.getFloat64(0);
}

function readUnsigned(width: number): number {
  let integer = 0;
  for (let index = 0; index < width; index++)
    integer = integer * 256 + source.charCodeAt(position++);
  return integer;
}
