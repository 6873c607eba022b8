import type { StoreLimits } from '@uncorded/store';
import { maxItemsOf } from '@uncorded/store/internal';
import { Problem } from '../response/problem.js';

const QUOTE = 0x22;
const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_ARRAY = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_ARRAY = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

/**
 * Bounds the depth and the items of JSON in UTF-8 as it arrives. `JSON.parse` would build it all
 * before anyone could object, and spends some sixty bytes on the three of `{},`.
 */
export class JsonShape {
  readonly #maxDepth: number;
  readonly #maxItems: number;
  #depth = 0;
  #items = 0;
  #inString = false;
  /** 1 if the last chunk ended in the middle of an escape. */
  #skip = 0;

  /** `wrapper` is what the JSON around the value may add. */
  constructor(limits: StoreLimits, wrapper = { depth: 0, items: 0 }) {
    this.#maxDepth = limits.maxDepth;
    this.#depth = -wrapper.depth;
    this.#maxItems = maxItemsOf(limits) + wrapper.items;
  }

  check(chunk: Buffer): void {
    let index = this.#skip;
    while (index < chunk.length) {
      index = this.#inString ? this.#readString(chunk, index) : this.#readStructure(chunk, index);
    }
    this.#skip = index - chunk.length;
    if (this.#items > this.#maxItems) throw this.#tooManyItems();
  }

  #readStructure(chunk: Buffer, start: number): number {
    const { length } = chunk;
    for (let index = start; index < length; index++) {
      const byte = chunk[index];
      if (byte === QUOTE) {
        this.#inString = true;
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

  #readString(chunk: Buffer, start: number): number {
    const { length } = chunk;
    // Most chunks of a long string are nothing else, which a native search finds much sooner.
    const isPlain = start === 0 && !chunk.includes(QUOTE) && !chunk.includes(BACKSLASH);
    let index = isPlain ? length : start;
    while (index < length && chunk[index] !== QUOTE) index += chunk[index] === BACKSLASH ? 2 : 1;
    if (index >= length) return index;
    this.#inString = false;
    return index + 1;
  }

  #tooDeep(): Problem {
    const detail = `The value nests deeper than ${this.#maxDepth} levels. Flatten it, or raise limits.maxDepth.`;
    return new Problem('VALUE_TOO_DEEP', detail);
  }

  #tooManyItems(): Problem {
    const detail = `The body has more than ${this.#maxItems} values and property names. Store it in smaller parts or as bytes, or raise limits.maxValueBytes.`;
    return new Problem('BODY_TOO_LARGE', detail);
  }
}
