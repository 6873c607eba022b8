import type { Clock } from '@uncorded/transport';

/** Far longer than clocks in step differ, and far shorter than SWIM remembers the dead. */
export const REPLAY_WINDOW_MS = 10_000;
/** A few megabytes. Only genuine datagrams count, and an idle member gets two a second. */
export const MAX_REMEMBERED_DATAGRAMS = 65_536;

export type Verdict = 'fresh' | 'repeated' | 'early' | 'untimely';

/** Lets a genuine datagram in once, and only near the time at which it was sent. */
export class ReplayWindow {
  readonly #clock: Clock;
  readonly #startMs: number;
  readonly #serialsBySecond = new Map<number, Set<bigint>>();
  #size = 0;
  /** What is forgotten is refused for good, even if the clock is set back. */
  #lastForgottenSecond = Number.NEGATIVE_INFINITY;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#startMs = clock.monotonic();
  }

  /** `early` is from before this member started: it has not heard what has happened since. */
  judge(sentAtMs: number, serial: bigint): Verdict {
    const nowMs = Math.floor(this.#clock.now());
    const ageMs = nowMs - sentAtMs;
    const second = Math.floor(sentAtMs / 1000);
    if (Math.abs(ageMs) > REPLAY_WINDOW_MS || second <= this.#lastForgottenSecond) {
      return 'untimely';
    }
    if (ageMs > Math.ceil(this.#clock.monotonic() - this.#startMs)) return 'early';

    let serials = this.#serialsBySecond.get(second);
    if (serials?.has(serial)) return 'repeated';
    if (!serials) {
      this.#forgetBefore(Math.floor((nowMs - REPLAY_WINDOW_MS) / 1000));
      serials = new Set();
      this.#serialsBySecond.set(second, serials);
    }
    serials.add(serial);
    if (++this.#size > MAX_REMEMBERED_DATAGRAMS) {
      this.#forgetBefore(Math.min(...this.#serialsBySecond.keys()) + 1);
    }
    return 'fresh';
  }

  #forgetBefore(firstKeptSecond: number): void {
    for (const [second, serials] of this.#serialsBySecond) {
      if (second >= firstKeptSecond) continue;
      this.#serialsBySecond.delete(second);
      this.#size -= serials.size;
      this.#lastForgottenSecond = Math.max(this.#lastForgottenSecond, second);
    }
  }
}
