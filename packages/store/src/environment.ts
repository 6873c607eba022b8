import { randomBytes } from 'node:crypto';

/** The same shape as the clock of `@uncorded/transport`, so that its simulated one fits. */
export interface Clock {
  now(): number;
  monotonic(): number;
  after(delayMs: number, callback: () => void, options?: { keepAlive?: boolean }): Timer;
  soon(callback: () => void): void;
}

export interface Timer {
  cancel(): void;
}

export interface Random {
  /** Ids are made from these, and serve as credentials: outside a simulation they must be secure. */
  bytes(count: number): Uint8Array;
}

export const systemRandom: Random = { bytes: randomBytes };

/** The longest delay that Node's timers take: nearly 25 days. */
export const MAX_DELAY_MS = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: () => Date.now(),
  monotonic: () => performance.now(),
  soon: (callback) => void setImmediate(callback),
  after(delayMs, callback, { keepAlive = false } = {}) {
    const timeout = setTimeout(callback, delayMs);
    if (!keepAlive) timeout.unref();
    return { cancel: () => clearTimeout(timeout) };
  },
};
