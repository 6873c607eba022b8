import type { Clock, Timer } from './clock.js';

/** The two clocks are not read at one instant, and the wall clock has whole milliseconds. */
const MIN_GAP_MS = 10;
/** How soon after a suspension its timers are set again. */
const CHECK_INTERVAL_MS = 100;

/**
 * A clock whose monotonic time and timers also count a suspension of the machine, which only the wall clock
 * shows. It takes a wall clock that jumps ahead for one too. So use it only where running fast is
 * safe, as for how long a lease is held or how old a view may be.
 */
export class SuspendAwareClock implements Clock {
  readonly #clock: Clock;
  #offsetMs: number;
  #suspendedMs = 0;
  /** Each sets one pending timer again. */
  readonly #restarts = new Set<() => void>();
  #check: Timer | undefined;
  #checkedSuspendedMs = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#offsetMs = clock.now() - clock.monotonic();
  }

  now(): number {
    return this.#clock.now();
  }

  monotonic(): number {
    const monotonicMs = this.#clock.monotonic();
    const offsetMs = this.#clock.now() - monotonicMs;
    const gapMs = offsetMs - this.#offsetMs;
    if (gapMs >= MIN_GAP_MS) this.#suspendedMs += gapMs;
    this.#offsetMs = offsetMs;
    return monotonicMs + this.#suspendedMs;
  }

  after(delayMs: number, callback: () => void, options?: { keepAlive?: boolean }): Timer {
    const dueAtMs = this.monotonic() + delayMs;
    const fire = () => {
      this.#restarts.delete(restart);
      callback();
    };
    let timer = this.#clock.after(delayMs, fire, options);
    const restart = () => {
      timer.cancel();
      timer = this.#clock.after(Math.max(0, dueAtMs - this.monotonic()), fire, options);
    };
    this.#restarts.add(restart);
    this.#check ??= this.#clock.after(CHECK_INTERVAL_MS, () => this.#checkForSuspension());
    return {
      cancel: () => {
        this.#restarts.delete(restart);
        timer.cancel();
      },
    };
  }

  soon(callback: () => void): void {
    this.#clock.soon(callback);
  }

  #checkForSuspension(): void {
    this.#check = undefined;
    if (this.#restarts.size === 0) return;
    this.#check = this.#clock.after(CHECK_INTERVAL_MS, () => this.#checkForSuspension());
    this.monotonic();
    if (this.#suspendedMs === this.#checkedSuspendedMs) return;
    this.#checkedSuspendedMs = this.#suspendedMs;
    for (const restart of this.#restarts) restart();
  }
}
