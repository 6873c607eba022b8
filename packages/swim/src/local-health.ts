import type { Clock, Timer } from '@uncorded/transport';
import type { SwimTuning } from './tuning.js';

/** At worst a member probes five times slower, and is back to normal 14 rounds after the trouble. */
const MAX_SCORE = 4;

/** Lifeguard's measure of how likely this member is to be at fault when another seems silent. */
export class LocalHealth {
  readonly #tuning: SwimTuning;
  readonly #clock: Clock;
  #score = 0;

  constructor(tuning: SwimTuning, clock: Clock) {
    this.#tuning = tuning;
    this.#clock = clock;
  }

  /** How many times less often this member probes, and how many times longer it waits. */
  get slowdown(): number {
    return this.#tuning.lifeguard ? this.#score + 1 : 1;
  }

  worsen(): void {
    this.#score = Math.min(this.#score + 1, MAX_SCORE);
  }

  improve(): void {
    this.#score = Math.max(this.#score - 1, 0);
  }

  /** A timer that says if it ran late. After a stall timers run first, with answers still unread. */
  after(delayMs: number, callback: (isLate: boolean) => void): Timer {
    const dueAtMs = this.#clock.monotonic() + delayMs;
    return this.#clock.after(delayMs, () => {
      const { lifeguard, probeTimeoutMs } = this.#tuning;
      callback(lifeguard && this.#clock.monotonic() - dueAtMs > probeTimeoutMs / 2);
    });
  }
}
