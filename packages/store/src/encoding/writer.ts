import * as tags from './tags.js';
import { latin1 } from './text.js';

const INITIAL_BYTES = 256;
/** Room that is never written costs no memory, whereas each move touches new pages. */
const GROWTH = 4;
/** A buffer that one large value blew up is not kept. */
const MAX_KEPT_BYTES = 256 * 1024;
/** Up to here a loop is quicker than a call into Node. */
const SHORT_STRING_LENGTH = 40;

/** Writes MessagePack into a buffer that grows, and is used again after each `take`. */
export class Writer {
  length = 0;
  #buffer = Buffer.allocUnsafeSlow(INITIAL_BYTES);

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
    if (text.length <= SHORT_STRING_LENGTH && this.#shortAscii(text)) return this;
    if (!text.isWellFormed()) {
      const size = text.length * 2;
      return this.#tagged(tags.EXT32, size, 4).byte(tags.EXT_UTF16).#text(text, size, 'utf16le');
    }
    const size = Buffer.byteLength(text);
    return this.#stringHeader(size).#text(text, size, 'utf8');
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

  /** Copies MessagePack that `takeString` gave. */
  encoded(encoded: string): this {
    latin1.write(encoded, this.#reserve(encoded.length), this.length);
    this.length += encoded.length;
    return this;
  }

  arrayHeader(count: number): this {
    return this.#countHeader(tags.FIXARRAY, tags.ARRAY16, count);
  }

  mapHeader(count: number): this {
    return this.#countHeader(tags.FIXMAP, tags.MAP16, count);
  }

  /** Lowers the count in the map header at `position`, which keeps its width. */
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

  reset(): void {
    this.length = 0;
    if (this.#buffer.length > MAX_KEPT_BYTES) this.#buffer = Buffer.allocUnsafeSlow(INITIAL_BYTES);
  }

  #shortAscii(text: string): boolean {
    const start = this.length;
    const buffer = this.#stringHeader(text.length).#reserve(text.length);
    let position = this.length;
    let seen = 0;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      seen |= code;
      buffer[position++] = code;
    }
    this.length = seen < 0x80 ? position : start;
    return seen < 0x80;
  }

  #stringHeader(size: number): this {
    return size < 32 ? this.byte(tags.FIXSTR | size) : this.#sized(tags.STR8, size);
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
    this.length = this.#reserve(8).writeDoubleBE(number, this.length);
    return this;
  }

  #text(text: string, size: number, encoding: BufferEncoding): this {
    this.#reserve(size).write(text, this.length, size, encoding);
    this.length += size;
    return this;
  }

  #reserve(size: number): Buffer {
    if (this.length + size > this.#buffer.length) {
      const grown = Buffer.allocUnsafeSlow(
        Math.max(this.length + size, this.#buffer.length * GROWTH),
      );
      this.#buffer.copy(grown, 0, 0, this.length);
      this.#buffer = grown;
    }
    return this.#buffer;
  }
}
