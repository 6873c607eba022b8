import type { Clock } from './clock.js';
import { nextTurn } from './turns.js';

const FIRST_SLICE_MS = 5;
const GROWTH_MS = 1;

/**
 * Cuts one long piece of work into slices, with a turn of the event loop between them. Each slice is
 * a little longer than the last. With equal ones, work that piles up meanwhile could outrun it for good.
 */
export class Pacer {
  readonly #clock: Clock;
  readonly #stepsPerSlice: number | undefined;
  #steps = 0;
  #sliceMs = FIRST_SLICE_MS;
  #startMs: number;

  /** With `stepsPerSlice` it counts, which costs less than the clock and also cuts a simulated run. */
  constructor(clock: Clock, stepsPerSlice?: number) {
    this.#clock = clock;
    this.#stepsPerSlice = stepsPerSlice;
    this.#startMs = clock.monotonic();
  }

  /** To be read once after each step. */
  get isSliceOver(): boolean {
    if (this.#stepsPerSlice) return ++this.#steps % this.#stepsPerSlice === 0;
    return this.#clock.monotonic() - this.#startMs >= this.#sliceMs;
  }

  async nextTurn(): Promise<void> {
    await nextTurn(this.#clock);
    this.#sliceMs += GROWTH_MS;
    this.#startMs = this.#clock.monotonic();
  }

  /** Takes a step for each item. A generator that does its own work needs no `visit`. */
  async each<T>(items: Iterable<T>, visit?: (item: T) => void): Promise<void> {
    for (const item of items) {
      visit?.(item);
      if (this.isSliceOver) await this.nextTurn();
    }
  }
}
