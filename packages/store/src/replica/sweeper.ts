import type { DotCore, Moment } from '@uncorded/crdt';
import type { Clock, Timer } from '../environment.js';

/** About a millisecond of work. */
const RECORDS_PER_SLICE = 512;
/** Expiries that lie close together share a sweep. Reads check the clock, and never wait for it. */
const MIN_DELAY_MS = 5;
/** How soon a jump of the wall clock is noticed. */
const MAX_DELAY_MS = 1000;
/** The two clocks are read one after the other, and differ in grain. */
const JUMP_TOLERANCE_MS = 10;

/** The one timer that serves all expiring records. It does not run while there are none. */
export class Sweeper {
  readonly #core: DotCore<string>;
  readonly #clock: Clock;
  #timer: Timer | undefined;
  /** When the timer fires. `-Infinity` bars arming it: a sweep is under way, or it has stopped. */
  #armedFor = Infinity;
  #wallOffset: number;

  constructor(core: DotCore<string>, clock: Clock) {
    this.#core = core;
    this.#clock = clock;
    this.#wallOffset = clock.now() - clock.monotonic();
  }

  /** Whether more was due than one slice could erase. */
  get isBehind(): boolean {
    return this.#armedFor === -Infinity;
  }

  /** To be called when records were added, with the moment by which they were judged. */
  recordsAdded(at: Moment): void {
    this.#noticeJump(at);
    if (this.#core.nextSweep + MIN_DELAY_MS < this.#armedFor) this.#arm(at);
  }

  /** Returns whether more may be due. */
  sweep(maxRecords = Infinity): boolean {
    const at = { now: this.#clock.now(), monotonic: this.#clock.monotonic() };
    this.#noticeJump(at);
    const more = this.#core.sweep(at, maxRecords);
    if (!more) this.recordsAdded(at);
    return more;
  }

  stop(): void {
    this.#timer?.cancel();
    this.#timer = undefined;
    this.#armedFor = -Infinity;
  }

  #noticeJump({ now, monotonic }: Moment): void {
    if (Math.abs(now - monotonic - this.#wallOffset) <= JUMP_TOLERANCE_MS) return;
    this.#wallOffset = now - monotonic;
    this.#core.wallClockJumped();
  }

  #arm({ monotonic }: Moment): void {
    const delayMs = Math.min(
      Math.max(this.#core.nextSweep - monotonic, MIN_DELAY_MS),
      MAX_DELAY_MS,
    );
    if (monotonic + delayMs >= this.#armedFor) return;
    this.#timer?.cancel();
    this.#armedFor = monotonic + delayMs;
    this.#timer = this.#clock.after(Math.ceil(delayMs), () => this.#sweepSlice());
  }

  /** A slice also makes up for the records that came since the last, or writes would outrun it. */
  #sweepSlice(countAfterLast = Infinity): void {
    if (!this.#timer) return;
    this.#armedFor = Infinity;
    const arrived = Math.max(0, this.#core.recordCount - countAfterLast);
    if (!this.sweep(RECORDS_PER_SLICE + arrived)) return;
    this.#armedFor = -Infinity;
    const count = this.#core.recordCount;
    this.#clock.soon(() => this.#sweepSlice(count));
  }
}
