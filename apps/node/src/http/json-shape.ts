import type { StoreLimits } from '@uncorded/store';
import { httpLimits } from './limits.js';
import { Problem } from './problem.js';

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

  constructor({ maxDepth, maxValueBytes }: StoreLimits) {
    this.#maxDepth = maxDepth;
    this.#maxItems = Math.max(
      httpLimits.minJsonItems,
      Math.floor(maxValueBytes / httpLimits.valueBytesPerJsonItem),
    );
  }

  check(chunk: Uint8Array): void {
    const { length } = chunk;
    let inString = this.#inString;
    let index = this.#skip;
    for (; index < length; index++) {
      const byte = chunk[index];
      if (byte === QUOTE) {
        inString = !inString;
      } else if (inString) {
        if (byte === BACKSLASH) index++;
      } else if (byte === COMMA || byte === COLON) {
        this.#items++;
      } else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
        this.#items++;
        // A tag is one level of JSON that is none of the value. The store makes the exact check.
        if (++this.#depth > this.#maxDepth + 1) throw this.#tooDeep();
      } else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) {
        this.#depth--;
      }
    }
    this.#inString = inString;
    this.#skip = index - length;
    if (this.#items > this.#maxItems) throw this.#tooManyItems();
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
