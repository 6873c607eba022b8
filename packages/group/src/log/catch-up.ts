import type { Clock } from '@uncorded/transport';

/** A copy that reaches a leader's commit within this of hearing of it keeps up. */
const KEEPING_UP_MS = 500;

/** Tells when a new copy of the log has caught up with a leader that goes on writing. */
export class CatchUp {
  /** Grows while it copies. `undefined` once it has caught up. */
  steps: number | undefined = 0;
  readonly #clock: Clock;
  #goal: { index: number; sinceMs: number } | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  heardOfCommit(index: number): void {
    if (this.steps !== undefined) this.#goal ??= { index, sinceMs: this.#clock.monotonic() };
  }

  /** It has taken in that many more chunks and entries, and has applied the log up to `index`. */
  advanced(steps: number, index: number): void {
    if (this.steps === undefined) return;
    this.steps += steps;
    if (!this.#goal || index === 0 || index < this.#goal.index) return;
    if (this.#clock.monotonic() - this.#goal.sinceMs <= KEEPING_UP_MS) this.steps = undefined;
    this.#goal = undefined;
  }
}
