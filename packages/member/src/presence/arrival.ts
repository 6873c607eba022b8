import type { Clock, Timer } from '@uncorded/transport';

/** A member that is frozen or out of reach holds up a newcomer no longer than this. */
const MAX_SILENCE_MS = 2_000;

/** A newcomer's wait for the entries of those members that its peers say have any. */
export class Arrival {
  readonly #clock: Clock;
  readonly #awaitedAmong: (members: string[]) => string[];
  readonly #trackers = new Set<string>();
  #onEnd: ((missing: string[]) => void) | undefined;
  #timer: Timer | undefined;
  #hasEnded = false;

  constructor(clock: Clock, awaitedAmong: (members: string[]) => string[]) {
    this.#clock = clock;
    this.#awaitedAmong = awaitedAmong;
  }

  expect(members: string[]): void {
    if (!this.#hasEnded) for (const id of this.#awaitedAmong(members)) this.#trackers.add(id);
  }

  /** Calls back within this call if nobody is awaited. */
  wait(onEnd: (missing: string[]) => void): void {
    if (this.#hasEnded) return;
    this.#onEnd = onEnd;
    this.#restartTimer();
    this.review();
  }

  heardFrom(member: string): void {
    if (!this.#onEnd) return;
    if (this.#missing().includes(member)) this.#restartTimer();
    this.review();
  }

  review(): void {
    if (this.#onEnd && this.#missing().length === 0) this.#end();
  }

  cancel(): void {
    this.#hasEnded = true;
    this.#onEnd = undefined;
    this.#timer?.cancel();
    this.#trackers.clear();
  }

  #missing(): string[] {
    return this.#awaitedAmong([...this.#trackers]);
  }

  #restartTimer(): void {
    this.#timer?.cancel();
    this.#timer = this.#clock.after(MAX_SILENCE_MS, () => this.#end(), { keepAlive: true });
  }

  #end(): void {
    const [onEnd, missing] = [this.#onEnd, this.#missing()];
    this.cancel();
    onEnd?.(missing);
  }
}
