import { UncordedError } from '@uncorded/error';
import type { Caller } from './calls/caller.js';
import type { GroupOptions } from './context.js';
import { obstacleToReady } from './membership/arrival.js';
import { mayGo } from './membership/seating.js';
import { hasDisk } from './membership/voter-id.js';
import type { Participation } from './participation.js';
import type { Waits } from './waits.js';

/** A peer that is neither linked nor found dead holds a newcomer up for no longer than this. */
const MEETING_MS = 5000;

/** A started member's ways into its group and out of it. */
export class Transitions {
  /** Why its seat is not safe, after a `handOver` that failed. */
  handOverError: UncordedError | undefined;
  readonly #options: GroupOptions;
  readonly #running: Participation;
  readonly #caller: Caller;
  readonly #waits: Waits;

  constructor(options: GroupOptions, running: Participation, caller: Caller, waits: Waits) {
    this.#options = options;
    this.#running = running;
    this.#caller = caller;
    this.#waits = waits;
  }

  async arrive(waiting: (obstacle: string) => void): Promise<void> {
    const { clock } = this.#options;
    const { membership, peers, steward } = this.#running;
    membership.publish();
    const meetingEndsAtMs = clock.monotonic() + MEETING_MS;
    await this.#waits.until(() => {
      const mayMeet = clock.monotonic() < meetingEndsAtMs;
      // A peer's local data may come before its status, which may name a group.
      if (mayMeet && peers.all().some(({ status }) => !status)) return false;
      const obstacle = obstacleToReady(membership, mayMeet && !steward.hasMetAll);
      if (obstacle) waiting(obstacle);
      return !obstacle;
    });
  }

  async handOver(timeoutMs: number): Promise<void> {
    const endsAtMs = this.#options.clock.monotonic() + timeoutMs;
    const left = () => endsAtMs - this.#options.clock.monotonic();
    // A seat that it shares with a clone stays with that one.
    if (this.#running.membership.clones().length > 0) return;
    const { membership, steward } = this.#running;
    const isIdle = () => this.#caller.count === 0 || !membership.roster?.hasMajority;
    // First, since the last voter takes the group with it.
    await this.#waits.until(isIdle, timeoutMs / 10);
    membership.isClosing = true;
    membership.publish();
    const isFree = () =>
      !membership.roster || mayGo(membership.status, membership.roster, steward.recovery.isLost);
    if (!(await this.#waits.until(isFree, left()))) {
      this.#options.log.warn({ timeoutMs }, 'no member took its seat in the atomic tier in time');
      const message = `In ${timeoutMs} ms no member took this one's seat in the atomic tier, and it has no "dataDir". The group may have lost its majority.`;
      if (!hasDisk(membership.voterId) && membership.isSeated)
        this.handOverError = new UncordedError('TIMEOUT', message);
    }
    await this.#waits.until(isIdle, Math.min(timeoutMs / 10, left()));
  }

  retire(): void {
    this.#running.membership.isRetiring = true;
    this.#running.membership.publish();
  }

  resume(): void {
    const { membership } = this.#running;
    membership.isClosing = membership.isRetiring = false;
    this.handOverError = undefined;
  }
}
