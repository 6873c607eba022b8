import type { Random } from './random.js';

/** The waits between attempts to reach an address. They double up to a limit, with jitter. */
export class Backoff {
  readonly #random: Random;
  readonly #firstMs: number;
  readonly #maxMs: number;
  #ceilingMs: number;

  constructor(random: Random, firstMs: number, maxMs: number) {
    this.#random = random;
    this.#ceilingMs = this.#firstMs = Math.min(firstMs, maxMs);
    this.#maxMs = maxMs;
  }

  /** The next wait is from half of this to all of it. */
  get ceilingMs(): number {
    return this.#ceilingMs;
  }

  nextMs(): number {
    const waitMs = this.#ceilingMs * (0.5 + this.#random.fraction() / 2);
    this.#ceilingMs = Math.min(this.#ceilingMs * 2, this.#maxMs);
    return waitMs;
  }

  reset(): void {
    this.#ceilingMs = this.#firstMs;
  }
}
