import type { Clock } from '@uncorded/transport';
import type { Subscription } from './subscription.js';

/** After this much time in listeners, writes and timers get their turn. */
const SLICE_MS = 8;
/** How many messages one listener gets before the next has its turn. */
const MESSAGES_PER_TURN = 64;

/** Calls the listeners that have messages: never within a `publish`, and never for long at a time. */
export class Deliveries {
  readonly #clock: Clock;
  readonly #due = new Set<Subscription>();
  #isScheduled = false;
  /** The time in listeners since it last gave way. Listeners that await would otherwise never do so. */
  #spentMs = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  add(subscription: Subscription): void {
    this.#due.add(subscription);
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    queueMicrotask(() => this.#run());
  }

  #run(): void {
    const startMs = this.#clock.monotonic() - this.#spentMs;
    const hasTime = () => this.#clock.monotonic() - startMs < SLICE_MS;
    let count = 0;
    /** Returns whether the listener has more to come. */
    const takeTurn = (subscription: Subscription) => {
      while (subscription.deliverNext()) {
        if (++count % MESSAGES_PER_TURN === 0 || !hasTime()) return true;
      }
      return false;
    };
    for (const subscription of this.#due) {
      this.#due.delete(subscription);
      if (subscription.inOwnContext(takeTurn, subscription)) this.#due.add(subscription);
      if (!hasTime()) break;
    }
    this.#spentMs = this.#clock.monotonic() - startMs;
    this.#isScheduled = this.#due.size > 0 || this.#spentMs >= SLICE_MS;
    if (!this.#isScheduled) return;
    this.#spentMs = 0;
    this.#clock.soon(() => this.#run());
  }
}
