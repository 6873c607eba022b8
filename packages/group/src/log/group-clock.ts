import type { Entry, Seats } from '@uncorded/raft';
import { quorumValue, votersOf } from '@uncorded/raft/internal';
import type { Clock } from '@uncorded/transport';
import type { Batch } from '../state/calls.js';
import type { State } from '../state/state.js';
import { LEAST_STOP_MS, type WallAnchor } from './wall-anchor.js';

/** Once a majority is awake, how long calls wait for them to say that they, too, were stopped. */
const AGREEMENT_MS = 300;

export interface GroupClockOptions {
  readonly id: string;
  readonly clock: Clock;
  readonly anchor: WallAnchor;
  /** What that voter has stated of the keys' time. */
  estimateOf(voterId: string): number | undefined;
}

/**
 * The time that a leader gives its entries. It goes on from the last entry in its log, by as much as
 * has passed here since that came. So a new leader never runs ahead, and loses only a message's delay.
 */
export class GroupClock {
  /** How much a majority of the voters' wall clocks have found missing from that, in all. */
  skippedMs = 0;
  readonly #options: GroupClockOptions;
  #heardAtMs: number;
  #offsetMs = 0;
  #agreeByMs: number | undefined;

  constructor(options: GroupClockOptions) {
    this.#options = options;
    this.#heardAtMs = options.clock.monotonic();
  }

  /** Valid from `beginTerm` on. */
  get now(): number {
    return Math.max(0, this.#options.clock.monotonic() + this.#offsetMs);
  }

  /** The log has a new entry with a time, or a new snapshot. */
  heard(): void {
    this.#heardAtMs = this.#options.clock.monotonic();
  }

  beginTerm(applied: State, unapplied: readonly Entry<Batch>[]): void {
    const time = unapplied.findLast(({ command }) => command)?.command?.time ?? applied.time;
    this.#offsetMs = time - this.#heardAtMs;
    this.#agreeByMs = undefined;
    this.skippedMs = unapplied.reduce(
      (most, { command }) => Math.max(most, command?.skippedMs ?? 0),
      applied.skippedMs,
    );
  }

  /**
   * Compares the time with the voters' wall clocks, and skips what a majority finds missing.
   * `open` is while some find that and the others may yet, and `disputed` once they have not.
   */
  consult(seats: Seats): 'agreed' | 'open' | 'disputed' {
    const { id, clock, anchor, estimateOf } = this.#options;
    const time = this.now + this.skippedMs;
    const missingMs = (voterId: string) =>
      Math.max(0, ((voterId === id ? anchor.estimate : estimateOf(voterId)) ?? 0) - time);
    const agreedMs = quorumValue(seats, missingMs);
    if (agreedMs > LEAST_STOP_MS) this.skippedMs += agreedMs;
    if (agreedMs > LEAST_STOP_MS || votersOf(seats).every((it) => missingMs(it) <= LEAST_STOP_MS)) {
      this.#agreeByMs = undefined;
      return 'agreed';
    }
    return clock.monotonic() < (this.#agreeByMs ?? Infinity) ? 'open' : 'disputed';
  }

  /** A majority has answered since the time became `open`. Until then, their silence disputes nothing. */
  majorityAnswered(): void {
    this.#agreeByMs = this.#options.clock.monotonic() + AGREEMENT_MS;
  }
}
