import type { Timer } from '@uncorded/transport';
import type { MemberContext } from '../context.js';

/** Longer than process managers wait before they kill. */
export const RETIREMENT_MS = 60_000;

/** The time in which a member serves on, but keeps no duty that would be lost if its process ended. */
export class Retirement {
  readonly #context: MemberContext;
  #timer: Timer | undefined;

  constructor(context: MemberContext) {
    this.#context = context;
  }

  /** Another call starts the time again. */
  begin(): void {
    const { clock, store, atomic, health, owners, limits, log } = this.#context;
    if (!this.#timer) log.info({}, 'retiring: it passes its duties on, and goes on serving');
    this.cancel();
    this.#timer = clock.after(RETIREMENT_MS, () => this.#resume());
    health.setRetiring(true);
    owners.retire();
    atomic?.retire();
    store.retire(limits.drainTimeoutMs);
  }

  /** For a member that leaves, which hands over for itself. */
  cancel(): void {
    this.#timer?.cancel();
    this.#timer = undefined;
  }

  #resume(): void {
    const { store, atomic, health, owners, log } = this.#context;
    this.#timer = undefined;
    log.info({ afterMs: RETIREMENT_MS }, 'its process still runs, so it resumes its duties');
    health.setRetiring(false);
    owners.resume();
    atomic?.resume();
    store.resume();
  }
}
