import type { Clock, Timer } from '@uncorded/transport';

/** While entries keep coming, members hear of them this often. */
const ANNOUNCE_MS = 10;

/** Paces a leader's news for the members that do not wait for it: at once after a quiet time, and otherwise in batches. */
export class Announcer {
  readonly #clock: Clock;
  readonly #announce: () => void;
  #pause: Timer | undefined;
  #hasNews = false;

  constructor(clock: Clock, announce: () => void) {
    this.#clock = clock;
    this.#announce = announce;
  }

  addNews(): void {
    this.#hasNews = true;
    if (!this.#pause) this.hurry();
  }

  /** Somebody waits for the news, if there is any. */
  hurry(): void {
    if (!this.#hasNews) return;
    this.#hasNews = false;
    this.#pause?.cancel();
    this.#pause = this.#clock.after(ANNOUNCE_MS, () => {
      this.#pause = undefined;
      this.hurry();
    });
    this.#announce();
  }

  stop(): void {
    this.#pause?.cancel();
  }
}
