import type { DotCore } from '@uncorded/crdt';
import type { Bytes, Moment } from '@uncorded/crdt/internal';
import type { Clock, Timer } from '@uncorded/transport';

/** About a millisecond of work. */
const RECORDS_PER_SLICE = 512;
/** The most that a call of the application's waits for. */
const RECORDS_PER_CALL = 4 * RECORDS_PER_SLICE;
/** A busy member often needs a few slices. */
const SLICES_OF_A_BACKLOG = 4;
/** Expiries that lie close together share a sweep. Reads check the clock, and never wait for it. */
const MIN_DELAY_MS = 5;
/** How soon a jump of the wall clock is noticed. */
const MAX_DELAY_MS = 1000;
/** The two clocks are read one after the other, and differ in grain. */
const JUMP_TOLERANCE_MS = 10;

/** The one timer that serves all expiring records. It does not run while there are none. */
export class Sweeper {
  readonly #core: DotCore<Bytes>;
  readonly #clock: Clock;
  #timer: Timer | undefined;
  /** When the timer fires. `-Infinity` bars arming it: a sweep is under way, or it has stopped. */
  #armedFor = Infinity;
  #slicesInARow = 0;
  #wallOffset: number;

  constructor(core: DotCore<Bytes>, clock: Clock) {
    this.#core = core;
    this.#clock = clock;
    this.#wallOffset = clock.now() - clock.monotonic();
  }

  /** Whether it has gone from slice to slice for a while, with no end of what is due. */
  get isBehind(): boolean {
    return this.#slicesInARow >= SLICES_OF_A_BACKLOG;
  }

  /** To be called when records were added, with the moment by which they were judged. */
  recordsAdded(at: Moment): void {
    this.#noticeJump(at);
    if (this.#core.nextSweep + MIN_DELAY_MS < this.#armedFor) this.#arm(at);
  }

  /** Returns whether more may be due. */
  sweep(maxRecords = RECORDS_PER_CALL): boolean {
    const at = { now: this.#clock.now(), monotonic: this.#clock.monotonic() };
    this.#noticeJump(at);
    const more = this.#core.sweep(at, maxRecords);
    if (more) return true;
    this.#slicesInARow = 0;
    this.recordsAdded(at);
    return false;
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
    let count = this.#core.recordCount;
    let countBefore: number;
    do {
      if (!this.sweep(RECORDS_PER_SLICE)) return;
      countBefore = count;
      count = this.#core.recordCount;
    } while (count < countBefore && count >= countAfterLast);
    this.#slicesInARow++;
    this.#armedFor = -Infinity;
    this.#clock.soon(() => this.#sweepSlice(count));
  }
}
