import type { Clock } from '@uncorded/transport';

/** Waits for conditions, which are looked at again whenever their owner says that something has changed. */
export class Waits {
  readonly #clock: Clock;
  readonly #looks = new Set<() => void>();
  #isClosed = false;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Resolves with false if the time ran out, or at `close`. */
  until(condition: () => boolean, timeoutMs = Infinity): Promise<boolean> {
    return new Promise((resolve) => {
      const end = (isMet: boolean) => {
        this.#looks.delete(look);
        timer?.cancel();
        resolve(isMet);
      };
      const look = () => {
        if (condition()) end(true);
        else if (this.#isClosed) end(false);
      };
      const timer =
        timeoutMs < Infinity
          ? this.#clock.after(Math.max(0, timeoutMs), () => end(false), { keepAlive: true })
          : undefined;
      this.#looks.add(look);
      look();
    });
  }

  lookAgain(): void {
    for (const look of this.#looks) look();
  }

  close(): void {
    this.#isClosed = true;
    this.lookAgain();
  }
}
