import type { Entry } from '@uncorded/raft';
import type { Clock } from '@uncorded/transport';
import type { Batch } from '../state/calls.js';

/**
 * The time that a leader gives its entries. It goes on from the last entry in its log, by as much as
 * has passed here since that came. So a new leader never runs ahead, and loses only a message's delay.
 */
export class GroupClock {
  readonly #clock: Clock;
  #heardAtMs: number;
  #offsetMs = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#heardAtMs = clock.monotonic();
  }

  /** Valid from `beginTerm` on. */
  get now(): number {
    return Math.max(0, this.#clock.monotonic() + this.#offsetMs);
  }

  /** The log has a new entry with a time, or a new snapshot. */
  heard(): void {
    this.#heardAtMs = this.#clock.monotonic();
  }

  beginTerm(appliedTime: number, unapplied: readonly Entry<Batch>[]): void {
    const time = unapplied.findLast(({ command }) => command)?.command?.time ?? appliedTime;
    this.#offsetMs = time - this.#heardAtMs;
  }
}
