import type { Clock, Random, Timer } from '@uncorded/transport';
import { Backoff } from '@uncorded/transport/internal';

const FIRST_DELAY_MS = 100;
/** With a dial's timeout, this bounds how long a healed network stays split. */
const MAX_DELAY_MS = 10_000;

/** Runs one attempt at a time, each after a longer wait, with jitter. */
export class Retry {
  readonly #clock: Clock;
  readonly #backoff: Backoff;
  readonly #attempt: () => Promise<void>;
  readonly #maxWaitMs: () => number;
  #state: 'stopped' | 'started' = 'stopped';
  #timer: Timer | undefined;
  #isRunning = false;
  #latestRun = Promise.resolve();
  #hurriedAtMs = Number.NEGATIVE_INFINITY;
  #stoppedAtMs = Number.NEGATIVE_INFINITY;

  /** `attempt` must not reject. It is repeated until `stop`. */
  constructor(
    context: { clock: Clock; random: Random },
    attempt: () => Promise<void>,
    maxWaitMs = () => Infinity,
  ) {
    this.#maxWaitMs = maxWaitMs;
    this.#clock = context.clock;
    this.#backoff = new Backoff(context.random, FIRST_DELAY_MS, MAX_DELAY_MS);
    this.#attempt = attempt;
  }

  /** Attempts after a wait, unless one is already due. */
  start(): void {
    if (this.#state === 'started') return;
    this.#state = 'started';
    // Only a success that lasted clears the back-off: a link may break as soon as it opens.
    const restedMs = this.#clock.monotonic() - this.#stoppedAtMs;
    if (restedMs >= this.#backoff.ceilingMs * 2) this.#backoff.reset();
    if (!this.#isRunning) this.#wait();
  }

  startNow(): void {
    this.#state = 'started';
    if (!this.#isRunning) this.#latestRun = this.#run();
  }

  /** Resolves when the attempt that is under way, if any, has ended. */
  attempted(): Promise<void> {
    return this.#latestRun;
  }

  /** Attempts at once, but seldom, so that a link which breaks as soon as it opens backs off. */
  hurry(): void {
    this.start();
    const nowMs = this.#clock.monotonic();
    if (nowMs - this.#hurriedAtMs < MAX_DELAY_MS) return;
    this.#hurriedAtMs = nowMs;
    this.#backoff.reset();
    this.startNow();
  }

  stop(): void {
    if (this.#state === 'stopped') return;
    this.#state = 'stopped';
    this.#stoppedAtMs = this.#clock.monotonic();
    this.#timer?.cancel();
  }

  #wait(): void {
    const delayMs = Math.min(this.#backoff.nextMs(), this.#maxWaitMs());
    this.#timer = this.#clock.after(delayMs, () => this.startNow());
  }

  async #run(): Promise<void> {
    this.#timer?.cancel();
    this.#isRunning = true;
    await this.#attempt();
    this.#isRunning = false;
    if (this.#state === 'started') this.#wait();
  }
}
