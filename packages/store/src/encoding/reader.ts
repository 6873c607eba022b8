import {
  Bytes,
  isCount,
  isInlineKey,
  type Key,
  type Memory,
  memoryOf,
} from '@uncorded/crdt/internal';
import { malformed } from '../error.js';
import { ceilings } from '../limits.js';
import { textOf } from './bytes.js';
import * as tags from './tags.js';
import { readUtf8 } from './text.js';

const MAX_DATE_MS = 8.64e15;

/**
 * Reads MessagePack that is not trusted. It allocates nothing for a size that is only declared,
 * and throws `MALFORMED_FRAME` at the first thing that a `Writer` would not have written.
 */
export class Reader {
  readonly #buffer: Buffer;
  readonly #memory: Memory;
  #position = 0;

  constructor(bytes: Uint8Array) {
    this.#buffer = Buffer.isBuffer(bytes)
      ? bytes
      : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#memory = memoryOf(this.#buffer);
  }

  get isAtEnd(): boolean {
    return this.#position === this.#buffer.length;
  }

  get isAtString(): boolean {
    const tag = this.#buffer[this.#position] ?? tags.NIL;
    return (
      (tag & 0xe0) === tags.FIXSTR || (tag >= tags.STR8 && tag <= tags.STR32) || tag === tags.EXT32
    );
  }

  expectEnd(): void {
    if (!this.isAtEnd) throw malformed('it has bytes after its end');
  }

  byte(): number {
    return this.#buffer[this.#advance(1)]!;
  }

  boolean(): boolean {
    const tag = this.byte();
    if (tag !== tags.TRUE && tag !== tags.FALSE) throw malformed('a flag is missing');
    return tag === tags.TRUE;
  }

  integer(): number {
    const number = this.#number(this.byte());
    if (!Number.isSafeInteger(number)) throw malformed('a whole number is missing');
    return number;
  }

  /** An integer that, added to `base`, must make a valid counter or time. */
  count(base = 0): number {
    const count = base + this.integer();
    if (!isCount(count)) throw malformed('a number is out of range');
    return count;
  }

  hash(): number {
    return this.#buffer.readUIntBE(this.#advance(tags.HASH_BYTES), tags.HASH_BYTES);
  }

  string(): string {
    const tag = this.byte();
    const start = this.#skipString(tag);
    if (tag === tags.EXT32) return this.#buffer.toString('utf16le', start, this.#position);
    return readUtf8(this.#buffer, start, this.#position);
  }

  /** As `string`. ASCII is the same here as in a row, so a key that fits one stays where it is. */
  key(): Key {
    const before = this.#position;
    const tag = this.byte();
    const start = this.#skipString(tag);
    const bytes = new Bytes(this.#memory, start, this.#position - start);
    if (tag !== tags.EXT32 && isInlineKey(bytes) && bytes.isAscii) return bytes;
    this.#position = before;
    return this.string();
  }

  strings(): string[] {
    const texts: string[] = [];
    for (let count = this.count(); count > 0; count--) texts.push(this.string());
    return texts;
  }

  /** Ascending, but not checked to be strictly so. */
  ranges(): number[] {
    const bounds: number[] = [];
    for (let count = this.count(); count > 0; count--)
      bounds.push((bounds.at(-1) ?? 0) + this.count());
    return bounds;
  }

  /** A view of the frame, not a copy. */
  bytes(): Buffer {
    const start = this.#skipBytes(this.byte());
    return this.#buffer.subarray(start, this.#position);
  }

  /** Checks one value whole, and leaves it where it is. */
  value(): Bytes {
    const start = this.#position;
    this.#skipItems(1, false, -1);
    return new Bytes(this.#memory, start, this.#position - start);
  }

  /** Likewise, and copies it into text with a character for each byte. */
  encoded(): string {
    return textOf(this.value());
  }

  #skipTagged(tag: number, depth: number): void {
    switch (tag) {
      case tags.NIL:
      case tags.FALSE:
      case tags.TRUE:
        break;
      case tags.STR8:
      case tags.STR16:
      case tags.STR32:
      case tags.EXT32:
        this.#skipString(tag);
        break;
      case tags.BIN8:
      case tags.BIN16:
      case tags.BIN32:
        this.#skipBytes(tag);
        break;
      case tags.ARRAY16:
      case tags.ARRAY32:
        this.#skipItems(this.#unsigned(tag === tags.ARRAY16 ? 2 : 4), false, depth);
        break;
      case tags.MAP16:
      case tags.MAP32:
        this.#skipItems(this.#unsigned(tag === tags.MAP16 ? 2 : 4), true, depth);
        break;
      case tags.FIXEXT8:
        if (this.byte() !== tags.EXT_DATE || Math.abs(this.#number(tags.FLOAT64)) > MAX_DATE_MS) {
          throw malformed('a date is not valid');
        }
        break;
      default:
        this.#number(tag);
    }
  }

  #skipItems(count: number, haveNames: boolean, depth: number): void {
    // The ceiling, not this member's own limit: what one member took, all must be able to hold.
    if (depth >= ceilings.maxDepth) throw malformed('a value is nested too deeply');
    const buffer = this.#buffer;
    const end = buffer.length;
    // Every member runs this over every value, so the common tags need no call.
    let at = this.#position;
    for (let item = 0; item < count; item++) {
      if (haveNames) {
        if (at < end && (buffer[at]! & 0xe0) === tags.FIXSTR) at += 1 + (buffer[at]! & 0x1f);
        else at = this.#skipLongName(at);
      }
      if (at >= end) throw malformed('it is cut short');
      const tag = buffer[at++]!;
      if (tag < tags.FIXMAP) continue;
      if ((tag & 0xe0) === tags.FIXSTR) {
        at += tag & 0x1f;
        continue;
      }
      this.#position = at;
      if (tag < tags.FIXSTR) this.#skipItems(tag & 0x0f, tag < tags.FIXARRAY, depth + 1);
      else this.#skipTagged(tag, depth + 1);
      at = this.#position;
    }
    if (at > end) throw malformed('it is cut short');
    this.#position = at;
  }

  #skipLongName(at: number): number {
    this.#position = at;
    this.#skipString(this.byte());
    return this.#position;
  }

  #skipString(tag: number): number {
    if ((tag & 0xe0) === tags.FIXSTR) return this.#advance(tag & 0x1f);
    if (tag >= tags.STR8 && tag <= tags.STR32)
      return this.#advance(this.#unsigned(1 << (tag - tags.STR8)));
    if (tag === tags.EXT32) {
      const size = this.#unsigned(4);
      if (this.byte() === tags.EXT_UTF16 && size % 2 === 0) return this.#advance(size);
    }
    throw malformed('a string is missing');
  }

  #skipBytes(tag: number): number {
    if (tag < tags.BIN8 || tag > tags.BIN32) throw malformed('bytes are missing');
    return this.#advance(this.#unsigned(1 << (tag - tags.BIN8)));
  }

  #number(tag: number): number {
    if (tag < tags.FIXMAP) return tag;
    if (tag >= tags.NEGATIVE_FIXINT) return tag - 0x100;
    if (tag >= tags.UINT8 && tag <= tags.UINT32) return this.#unsigned(1 << (tag - tags.UINT8));
    if (tag === tags.INT16) return (this.#unsigned(2) << 16) >> 16;
    if (tag === tags.INT32) return this.#unsigned(4) | 0;
    const number = tag === tags.FLOAT64 ? this.#memory.view.getFloat64(this.#advance(8)) : NaN;
    if (!Number.isFinite(number)) throw malformed('a number is missing');
    return number;
  }

  #unsigned(width: number): number {
    let integer = 0;
    for (let at = this.#advance(width); at < this.#position; at++)
      integer = integer * 256 + this.#buffer[at]!;
    return integer;
  }

  /** Returns the position before the step. */
  #advance(size: number): number {
    const start = this.#position;
    if (size > this.#buffer.length - start) throw malformed('it is cut short');
    this.#position += size;
    return start;
  }
}
