import type { Random } from './random.js';

/** The least and the most that chance makes of a wait, as shares of it. */
type Jitter = readonly [least: number, most: number];

/** The waits between attempts. They double up to a limit, with jitter. */
export class Backoff {
  readonly #random: Pick<Random, 'fraction'>;
  readonly #firstMs: number;
  readonly #maxMs: number;
  readonly #jitter: Jitter;
  #ceilingMs: number;

  constructor(
    random: Pick<Random, 'fraction'>,
    firstMs: number,
    maxMs: number,
    jitter: Jitter = [0.5, 1],
  ) {
    this.#random = random;
    this.#ceilingMs = this.#firstMs = Math.min(firstMs, maxMs);
    this.#maxMs = maxMs;
    this.#jitter = jitter;
  }

  /** The next wait, before its jitter. */
  get ceilingMs(): number {
    return this.#ceilingMs;
  }

  nextMs(): number {
    const [least, most] = this.#jitter;
    const waitMs = this.#ceilingMs * (least + this.#random.fraction() * (most - least));
    this.#ceilingMs = Math.min(this.#ceilingMs * 2, this.#maxMs);
    return waitMs;
  }

  reset(): void {
    this.#ceilingMs = this.#firstMs;
  }
}
