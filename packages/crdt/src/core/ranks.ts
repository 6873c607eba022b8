/**
 * Numbers some integers from one, in order. It takes two bits for each integer below its limit, so
 * it stays in the processor's cache where a table of the numbers would not.
 */
export class Ranks {
  /** For each 32 integers: a bit for each that was added, and how many were added before them. */
  readonly #words: Int32Array;
  #count = 0;

  constructor(limit: number) {
    this.#words = new Int32Array(2 * Math.ceil(limit / 32));
  }

  /** Each must be above the last. */
  add(integer: number): void {
    const at = 2 * (integer >>> 5);
    if (this.#words[at] === 0) this.#words[at + 1] = this.#count;
    this.#words[at]! |= 1 << (integer & 31);
    this.#count++;
  }

  /** Of an integer that was added. */
  of(integer: number): number {
    const at = 2 * (integer >>> 5);
    return this.#words[at + 1]! + countBits(this.#words[at]! << (31 - (integer & 31)));
  }
}

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
