import { formatDuration } from './format.js';

const INTERVAL_MS = 900;
/** A slow read rests this many times as long as it took, to go easy on the member. */
const REST_FACTOR = 4;
const MAX_REST_MS = 30_000;
const TIMEOUT_MS = 60_000;
/** Anything older no longer counts as live. */
export const FRESH_MS = 4000;

/**
 * A read that is repeated, and knows the age of what it last showed. Times are the wall clock's,
 * since `performance.now` may stand still while the computer sleeps.
 */
export class LiveRead<Result> {
  readonly #show: (result: Result) => void;
  readonly #fail: (error: unknown) => void;
  #read: ((signal: AbortSignal) => Promise<Result>) | undefined;
  #running: AbortController | undefined;
  #shownAtMs: number | undefined;
  #endedAtMs = 0;
  #restMs = 0;
  #lastTookMs = 0;

  constructor(show: (result: Result) => void, fail: (error: unknown) => void) {
    this.#show = show;
    this.#fail = fail;
  }

  /** Such as "As of 9 s ago". Empty while what is shown is live. */
  get age(): string {
    const ageMs = Date.now() - (this.#shownAtMs ?? Infinity);
    return ageMs > FRESH_MS ? `As of ${formatDuration(ageMs)} ago` : '';
  }

  get isStarted(): boolean {
    return this.#read !== undefined;
  }

  start(read: (signal: AbortSignal) => Promise<Result>): void {
    this.stop();
    this.#read = read;
    this.reload();
  }

  stop(): void {
    this.#running?.abort();
    this.#read = this.#running = this.#shownAtMs = undefined;
    this.#lastTookMs = 0;
  }

  /** Reads again if it has rested, or at once if told. */
  refresh(atOnce: boolean): void {
    const hasRested = Math.abs(Date.now() - this.#endedAtMs) >= this.#restMs;
    if (atOnce || (!this.#running && hasRested)) this.reload();
  }

  reload(): void {
    if (this.#read) void this.#run(this.#read);
  }

  async #run(read: (signal: AbortSignal) => Promise<Result>): Promise<void> {
    // A browser has few connections to a host, and the health check must find one free.
    this.#running?.abort();
    const running = new AbortController();
    this.#running = running;
    const startedAtMs = Date.now();
    const signal = AbortSignal.any([running.signal, AbortSignal.timeout(TIMEOUT_MS)]);
    const [outcome] = await Promise.allSettled([read(signal)]);
    if (running.signal.aborted) return;
    this.#running = undefined;
    this.#endedAtMs = Date.now();
    const tookMs = outcome.status === 'fulfilled' ? this.#endedAtMs - startedAtMs : 0;
    // One slow read may have met a stall. Two in a row are costly.
    const costMs = Math.min(tookMs, this.#lastTookMs);
    this.#lastTookMs = tookMs;
    this.#restMs = Math.min(Math.max(costMs * REST_FACTOR, INTERVAL_MS), MAX_REST_MS);
    this.#shownAtMs = outcome.status === 'fulfilled' ? startedAtMs : undefined;
    if (outcome.status === 'fulfilled') this.#show(outcome.value);
    else this.#fail(outcome.reason);
  }
}
