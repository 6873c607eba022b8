import { Bytes, codeAt, type Key, memoryOf } from '@uncorded/crdt/internal';
import { moveToOwnMemory, textOf } from './bytes.js';
import * as tags from './tags.js';
import { ILL_FORMED, latin1, writeUtf8 } from './text.js';

const INITIAL_BYTES = 256;
/** Room that is never written costs no memory, whereas each move touches new pages. */
const GROWTH = 4;
/** A buffer that one large value blew up is not kept. */
const MAX_KEPT_BYTES = 256 * 1024;
/** Shorter text gets room for its worst case, which saves measuring it. */
const MIN_MEASURED_LENGTH = 4096;
const MAX_BYTES_PER_CHARACTER = 3;
/** A tag and four bytes of length. */
const MAX_HEADER_BYTES = 5;

const stringHeaderBytes = (size: number) =>
  size < 32 ? 1 : size < 0x100 ? 2 : size < 0x10000 ? 3 : MAX_HEADER_BYTES;

/** Writes MessagePack into a buffer that grows, and is used again after each `take`. */
export class Writer {
  length = 0;
  #buffer = Buffer.allocUnsafeSlow(INITIAL_BYTES);
  #memory = memoryOf(this.#buffer);
  #lent: Bytes | undefined;

  byte(byte: number): this {
    this.#reserve(1)[this.length++] = byte;
    return this;
  }

  boolean(flag: boolean): this {
    return this.byte(flag ? tags.TRUE : tags.FALSE);
  }

  number(number: number): this {
    if (number >>> 0 === number && !Object.is(number, -0)) {
      if (number < 0x80) return this.byte(number);
      return this.#sized(tags.UINT8, number);
    }
    if (number < 0 && (number | 0) === number) {
      if (number >= -32) return this.byte(number & 0xff);
      return number >= -0x8000
        ? this.#tagged(tags.INT16, number, 2)
        : this.#tagged(tags.INT32, number, 4);
    }
    return this.byte(tags.FLOAT64).#float(number);
  }

  date(milliseconds: number): this {
    return this.byte(tags.FIXEXT8).byte(tags.EXT_DATE).#float(milliseconds);
  }

  string(text: string): this {
    const { length } = text;
    return length < 32 && this.#shortAscii(text, length) ? this : this.#anyString(text, length);
  }

  #shortAscii(text: string, length: number): boolean {
    const buffer = this.#reserve(1 + length);
    let at = this.length;
    buffer[at++] = tags.FIXSTR | length;
    for (let index = 0; index < length; index++) {
      const code = codeAt(text, index);
      if (code >= 0x80) return false;
      buffer[at++] = code;
    }
    this.length = at;
    return true;
  }

  #anyString(text: string, length: number): this {
    const room =
      length < MIN_MEASURED_LENGTH ? length * MAX_BYTES_PER_CHARACTER : Buffer.byteLength(text);
    const buffer = this.#reserve(MAX_HEADER_BYTES + room);
    // Where it belongs if it is ASCII.
    const guess = this.length + stringHeaderBytes(length);
    const size = writeUtf8(text, buffer, guess, room);
    if (size === ILL_FORMED) return this.#utf16(text);
    if (size < 32) {
      buffer[this.length++] = tags.FIXSTR | size;
    } else {
      const start = this.length + stringHeaderBytes(size);
      if (start !== guess) buffer.copyWithin(start, guess, guess + size);
      this.#sized(tags.STR8, size);
    }
    this.length += size;
    return this;
  }

  /** As `string`. ASCII is the same in a row as here, so it is only copied. */
  key(key: Key): this {
    if (typeof key === 'string') return this.string(key);
    if (!key.isAscii) return this.string(textOf(key));
    if (key.length < 32) this.byte(tags.FIXSTR | key.length);
    else this.#sized(tags.STR8, key.length);
    return this.copy(key);
  }

  strings(texts: readonly string[]): this {
    this.number(texts.length);
    for (const text of texts) this.string(text);
    return this;
  }

  /** Each bound as its distance from the one before. */
  ranges(ranges: readonly number[]): this {
    this.number(ranges.length);
    for (let index = 0; index < ranges.length; index++)
      this.number(ranges[index]! - (ranges[index - 1] ?? 0));
    return this;
  }

  bytes(bytes: Uint8Array): this {
    this.#sized(tags.BIN8, bytes.length).#reserve(bytes.length).set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  copy(bytes: Bytes): this {
    this.#reserve(bytes.length);
    bytes.copyTo(this.#memory, this.length);
    this.length += bytes.length;
    return this;
  }

  /** Copies MessagePack that `takeString` gave. */
  encoded(encoded: string): this {
    latin1.write(encoded, this.#reserve(encoded.length), this.length);
    this.length += encoded.length;
    return this;
  }

  arrayHeader(count: number): this {
    return this.#countHeader(tags.FIXARRAY, tags.ARRAY16, count);
  }

  /** Makes room in the map header at `position` for its `count`th property. */
  widenMap(position: number, count: number): void {
    if (count === 16 || count === 0x10000) this.#widenMap(position, count);
  }

  #widenMap(position: number, count: number): void {
    const buffer = this.#reserve(2);
    buffer.copyWithin(position + 3, position + 1, this.length);
    buffer[position] = count === 16 ? tags.MAP16 : tags.MAP32;
    this.length += 2;
  }

  /** Sets the count in the map header at `position`, which keeps its width. */
  recountMap(position: number, count: number): void {
    const tag = this.#buffer[position];
    if (tag === tags.MAP16) this.#buffer.writeUInt16BE(count, position + 1);
    else if (tag === tags.MAP32) this.#buffer.writeUInt32BE(count, position + 1);
    else this.rewriteByte(position, tags.FIXMAP | count);
  }

  rewriteByte(position: number, byte: number): void {
    this.#buffer[position] = byte;
  }

  /** An integer in exactly six bytes, outside MessagePack, where it would take nine. */
  hash(hash: number): this {
    this.length = this.#reserve(tags.HASH_BYTES).writeUIntBE(hash, this.length, tags.HASH_BYTES);
    return this;
  }

  take(): Buffer {
    const bytes = Buffer.allocUnsafe(this.length);
    this.#buffer.copy(bytes, 0, 0, this.length);
    this.reset();
    return bytes;
  }

  /** One character for each byte: the cheapest way that V8 has to keep a few bytes. */
  takeString(): string {
    const encoded = latin1.read(this.#buffer, 0, this.length);
    this.reset();
    return encoded;
  }

  /** Gives what was written with no copy. `reclaim` must come before the next write. */
  lend(): Bytes {
    const bytes = new Bytes(this.#memory, 0, this.length);
    this.reset();
    this.#lent = bytes.array === this.#buffer ? bytes : undefined;
    return bytes;
  }

  /** Moves what was lent out of the way, unless it has moved already, as into a row. */
  reclaim(): void {
    if (this.#lent?.array === this.#buffer) moveToOwnMemory(this.#lent);
    this.#lent = undefined;
  }

  reset(): void {
    this.length = 0;
    if (this.#buffer.length > MAX_KEPT_BYTES) this.#resize(INITIAL_BYTES);
  }

  #utf16(text: string): this {
    const size = text.length * 2;
    this.#tagged(tags.EXT32, size, 4).byte(tags.EXT_UTF16);
    this.#reserve(size).write(text, this.length, size, 'utf16le');
    this.length += size;
    return this;
  }

  #countHeader(fixTag: number, tag16: number, count: number): this {
    if (count < 16) return this.byte(fixTag | count);
    return count < 0x10000 ? this.#tagged(tag16, count, 2) : this.#tagged(tag16 + 1, count, 4);
  }

  /** The 16 and 32-bit forms of a type have the two tags after its 8-bit form. */
  #sized(tag8: number, size: number): this {
    if (size < 0x100) return this.#tagged(tag8, size, 1);
    return size < 0x10000 ? this.#tagged(tag8 + 1, size, 2) : this.#tagged(tag8 + 2, size, 4);
  }

  #tagged(tag: number, integer: number, width: number): this {
    const buffer = this.#reserve(1 + width);
    buffer[this.length++] = tag;
    for (let shift = (width - 1) * 8; shift >= 0; shift -= 8)
      buffer[this.length++] = integer >>> shift;
    return this;
  }

  #float(number: number): this {
    this.#reserve(8);
    this.#memory.view.setFloat64(this.length, number);
    this.length += 8;
    return this;
  }

  #reserve(size: number): Buffer {
    const buffer = this.#buffer;
    return this.length + size <= buffer.length ? buffer : this.#grow(size);
  }

  #grow(size: number): Buffer {
    this.#resize(Math.max(this.length + size, this.#buffer.length * GROWTH));
    return this.#buffer;
  }

  #resize(size: number): void {
    const resized = Buffer.allocUnsafeSlow(size);
    this.#buffer.copy(resized, 0, 0, this.length);
    this.#buffer = resized;
    this.#memory = memoryOf(resized);
  }
}
