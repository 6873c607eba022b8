import type { Clock } from '@uncorded/transport';

const MAX_REFUSALS = 16;
/** Far longer than the wait between two dials, so a fault that lasts never drops out. */
const KEPT_MS = 10 * 60_000;

export interface RefusalInfo {
  /** The address that was dialled, or the host of a caller. */
  address: string;
  code: string;
  reason: string;
  agoMs: number;
}

export type RefusalListener = (address: string, code: string, reason: string) => void;

/** The last refusal for each of a few addresses, in either direction. */
export class RecentRefusals {
  readonly #clock: Clock;
  /** Oldest first. */
  readonly #byAddress = new Map<string, { code: string; reason: string; atMs: number }>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  readonly note: RefusalListener = (address, code, reason) => {
    this.#byAddress.delete(address);
    this.#byAddress.set(address, { code, reason, atMs: this.#clock.monotonic() });
    if (this.#byAddress.size > MAX_REFUSALS) this.forget(this.#byAddress.keys().next().value!);
  };

  forget(address: string): void {
    this.#byAddress.delete(address);
  }

  /** Latest first. */
  list(): RefusalInfo[] {
    const nowMs = this.#clock.monotonic();
    return Array.from(this.#byAddress, ([address, { code, reason, atMs }]) => ({
      address,
      code,
      reason,
      agoMs: Math.round(nowMs - atMs),
    }))
      .filter(({ agoMs }) => agoMs < KEPT_MS)
      .reverse();
  }
}
