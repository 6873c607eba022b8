import { AsyncResource } from 'node:async_hooks';

/** Time, handed in so that the same protocol code runs for real and in a simulation. */
export interface Clock {
  /** Wall time in milliseconds since 1970. It may be wrong, and may jump. */
  now(): number;
  /** Milliseconds from an arbitrary start. It never jumps or runs backwards. */
  monotonic(): number;
  /** A timer keeps the process alive only with `keepAlive`: use that where a caller awaits it. */
  after(delayMs: number, callback: () => void, options?: { keepAlive?: boolean }): Timer;
  /** Runs `callback` once the current turn of the event loop has ended. */
  soon(callback: () => void): void;
}

export interface Timer {
  cancel(): void;
}

/** Node runs a timer with a longer delay at once. */
const MAX_DELAY_MS = 2 ** 31 - 1;

/** A timer serves every caller, so it must not carry the AsyncLocalStorage context of the one that set it. */
const background = new AsyncResource('uncorded');

export const systemClock: Clock = {
  now: () => Date.now(),
  monotonic: () => performance.now(),
  after(delayMs, callback, options) {
    const timeout = background.runInAsyncScope(() =>
      setTimeout(callback, Math.min(delayMs, MAX_DELAY_MS)),
    );
    if (!options?.keepAlive) timeout.unref();
    return { cancel: () => clearTimeout(timeout) };
  },
  soon: (callback) => void background.runInAsyncScope(() => setImmediate(callback)),
};
