export const HASH_LIMIT = 2 ** 48;

/**
 * A 48-bit hash that tells states apart. It guards against accident, not against an attacker.
 * Replicas compare its results, so it is part of the format and must not change.
 */
export class Hasher {
  #low = 0x243f6a88;
  #high = 0x13198a2e;

  word(word: number): this {
    // Each step can be undone, so inputs that differ in one word never reach the same 64 bits.
    this.#low = scramble(this.#low ^ word);
    this.#high = scramble(this.#high + this.#low);
    this.#low = (this.#low + this.#high) | 0;
    return this;
  }

  integer(integer: number): this {
    return this.word(integer | 0).word(Math.floor(integer / 2 ** 32));
  }

  string(text: string): this {
    for (let index = 0; index < text.length; index++) this.word(text.charCodeAt(index));
    return this.word(text.length);
  }

  digest(): number {
    return (this.#high >>> 16) * 2 ** 32 + (this.#low >>> 0);
  }
}

/** Combines hashes so that their order does not matter. */
export function addHashes(a: number, b: number): number {
  return a + b < HASH_LIMIT ? a + b : a + b - HASH_LIMIT;
}

export function subtractHashes(a: number, b: number): number {
  return a >= b ? a - b : a - b + HASH_LIMIT;
}

/** Spreads every bit over the word, with MurmurHash3's constants. */
function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
