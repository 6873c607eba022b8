import { maxItemsOf, type StoreLimits } from '@uncorded/store';
import { Problem } from './problem.js';

const QUOTE = 0x22;
const DOLLAR = 0x24;
const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_ARRAY = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_ARRAY = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

/** A tag's name is not stored. What follows it shrinks: a date to next to nothing, base64 by a quarter. */
const MAX_TAG_LENGTH = '$uncorded:bytes'.length;
const MAX_DATE_LENGTH = 128;
/** The six bytes of `\u0041` are stored as one. */
const MOST_SAVED_BY_ESCAPE = 5;

/**
 * Bounds the depth, the items and the text of JSON in UTF-8 as it arrives. `JSON.parse` would build it all
 * before anyone could object, and spends some sixty bytes on the three of `{},`.
 */
export class JsonShape {
  readonly #maxDepth: number;
  readonly #maxItems: number;
  readonly #maxValueBytes: number;
  #depth = 0;
  #items = 0;
  #inString = false;
  /** 1 if the last chunk ended in the middle of an escape. */
  #skip = 0;
  /** The least that the string in hand takes in the store, and that those before it do. */
  #stringBytes = 0;
  #earlierBytes = 0;
  #firstByte: number | undefined;
  #mayFollowTag = false;

  /** `spareItems` is for JSON that is wrapped around the value. */
  constructor(limits: StoreLimits, spareItems = 0) {
    this.#maxDepth = limits.maxDepth;
    this.#maxValueBytes = limits.maxValueBytes;
    this.#maxItems = maxItemsOf(limits) + spareItems;
  }

  check(chunk: Buffer): void {
    let index = this.#skip;
    while (index < chunk.length) {
      index = this.#inString ? this.#readString(chunk, index) : this.#readStructure(chunk, index);
    }
    this.#skip = index - chunk.length;
    if (this.#items > this.#maxItems) throw this.#tooManyItems();
    if (this.#earlierBytes + this.#storedBytes() >= this.#maxValueBytes) throw this.#tooLarge();
  }

  #readStructure(chunk: Buffer, start: number): number {
    const { length } = chunk;
    for (let index = start; index < length; index++) {
      const byte = chunk[index];
      if (byte === QUOTE) {
        this.#beginString();
        return index + 1;
      }
      if (byte === COMMA || byte === COLON) {
        this.#items++;
      } else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
        this.#items++;
        // A tag is one level of JSON that is none of the value. The store makes the exact check.
        if (++this.#depth > this.#maxDepth + 1) throw this.#tooDeep();
      } else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) {
        this.#depth--;
      }
    }
    return length;
  }

  #beginString(): void {
    this.#earlierBytes += this.#storedBytes();
    this.#mayFollowTag = this.#mayBeTag();
    this.#stringBytes = 0;
    this.#firstByte = undefined;
    this.#inString = true;
  }

  #mayBeTag(): boolean {
    const first = this.#firstByte;
    return (first === DOLLAR || first === BACKSLASH) && this.#stringBytes <= MAX_TAG_LENGTH;
  }

  #readString(chunk: Buffer, start: number): number {
    const { length } = chunk;
    this.#firstByte ??= chunk[start];
    // Most chunks of a long string are nothing else, which a native search finds much sooner.
    const isPlain = start === 0 && !chunk.includes(QUOTE) && !chunk.includes(BACKSLASH);
    let index = isPlain ? length : start;
    for (; index < length && chunk[index] !== QUOTE; index++) {
      if (chunk[index] !== BACKSLASH) continue;
      index++;
      this.#stringBytes -= MOST_SAVED_BY_ESCAPE;
    }
    this.#stringBytes += index - start;
    if (index >= length) return index;
    this.#inString = false;
    return index + 1;
  }

  #storedBytes(): number {
    if (this.#mayBeTag()) return 0;
    if (!this.#mayFollowTag) return Math.max(0, this.#stringBytes);
    // Less two, for the padding.
    return this.#stringBytes < MAX_DATE_LENGTH ? 0 : (this.#stringBytes * 3) / 4 - 2;
  }

  #tooLarge(): Problem {
    const detail = `The value is over the limit of ${this.#maxValueBytes} bytes. Store less, or raise limits.maxValueBytes on every member.`;
    return new Problem('VALUE_TOO_LARGE', detail);
  }

  #tooDeep(): Problem {
    const detail = `The body nests deeper than ${this.#maxDepth} levels. Flatten it.`;
    return new Problem('VALUE_TOO_DEEP', detail);
  }

  #tooManyItems(): Problem {
    const detail = `The body has more than ${this.#maxItems} values and property names. Store it in smaller parts or as bytes, or raise limits.maxValueBytes.`;
    return new Problem('BODY_TOO_LARGE', detail);
  }
}
