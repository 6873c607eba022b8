import { type Clock, systemClock, type Timer } from '../clock.js';
import { TransportError } from '../errors.js';
import { sleep } from '../turns.js';

export interface Check {
  readonly name: string;
  /** Rejects if the transport breaks this part of its contract. */
  run(): Promise<void>;
}

export interface CheckOptions {
  /** How long one check may take. The default is 20 s. */
  timeoutMs?: number;
  /** For a transport that runs on simulated time. */
  clock?: Clock;
}

const POLL_MS = 5;
/** Long enough to see something that must not happen. A slow machine can hide a fault, not add one. */
const QUIET_MS = 50;

/** One run of one check: how it waits, and what it has to close. */
export class Trial {
  readonly #clock: Clock;
  readonly #timeoutMs: number;
  readonly #cleanups: (() => unknown)[] = [];
  #awaited = 'a call to settle';
  #over = false;

  constructor({ clock = systemClock, timeoutMs = 20_000 }: CheckOptions) {
    this.#clock = clock;
    this.#timeoutMs = timeoutMs;
  }

  async run(body: () => Promise<void>): Promise<void> {
    try {
      await this.#bounded(body());
    } finally {
      this.#over = true;
      this.#awaited = 'the endpoints to close';
      await this.#bounded(Promise.allSettled(this.#cleanups.map(async (cleanup) => cleanup())));
    }
  }

  defer(cleanup: () => unknown): void {
    this.#cleanups.push(cleanup);
  }

  /** Waits for `condition`, calling `attempt` each time that it does not hold yet. */
  async until(awaited: string, condition: () => boolean, attempt?: () => void): Promise<void> {
    this.#awaited = awaited;
    while (!condition()) {
      if (this.#over) throw this.#timeout();
      attempt?.();
      await this.#sleep(POLL_MS);
    }
    this.#awaited = 'a call to settle';
  }

  quiet(): Promise<void> {
    return this.#sleep(QUIET_MS);
  }

  #sleep(delayMs: number): Promise<void> {
    return sleep(this.#clock, delayMs);
  }

  #bounded(work: Promise<unknown>): Promise<unknown> {
    let timer: Timer;
    return new Promise((resolve, reject) => {
      const expire = () => reject(this.#timeout());
      timer = this.#clock.after(this.#timeoutMs, expire, { keepAlive: true });
      work.then(resolve, reject);
    }).finally(() => timer.cancel());
  }

  #timeout(): TransportError {
    return new TransportError('TIMEOUT', `Waited ${this.#timeoutMs} ms for ${this.#awaited}.`);
  }
}

/** Turns named bodies into checks. Each run gets a fresh trial, and a bench made from it. */
export function toChecks<Bench>(
  bodies: Record<string, (bench: Bench, trial: Trial) => Promise<void>>,
  makeBench: (trial: Trial) => Bench,
  options: CheckOptions,
): Check[] {
  return Object.entries(bodies).map(([name, body]) => ({
    name,
    run() {
      const trial = new Trial(options);
      return trial.run(() => body(makeBench(trial), trial));
    },
  }));
}

/** No transport takes these for an address, and none is a name that a resolver would look up. */
export const NONSENSE_ADDRESSES = ['', 'not an address', ':', '[::1', '127.0.0.1:99999'];
