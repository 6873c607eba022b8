import type { Clock } from './clock.js';

const FIRST_SLICE_MS = 5;
const GROWTH_MS = 1;

/**
 * Cuts one long piece of work into slices, with a turn of the event loop between them. Each slice is
 * a little longer than the last. With equal ones, work that piles up meanwhile could outrun it for good.
 */
export class Pacer {
  readonly #clock: Clock;
  #sliceMs = FIRST_SLICE_MS;
  #startMs: number;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#startMs = clock.monotonic();
  }

  get isSliceOver(): boolean {
    return this.#clock.monotonic() - this.#startMs >= this.#sliceMs;
  }

  async nextTurn(): Promise<void> {
    await new Promise<void>((resolve) => this.#clock.soon(resolve));
    this.#sliceMs += GROWTH_MS;
    this.#startMs = this.#clock.monotonic();
  }
}
