import type { Clock, Random } from '@uncorded/transport';
import type { ErrorClass } from './table/query.js';

/** What a handle needs beside its calls. Each member has one, and each client. */
export interface HandleContext {
  readonly clock: Clock;
  readonly random: Random;
  readonly Failure: ErrorClass;
  /** A member's. A client's calls have no limit. */
  readonly limits?: { readonly maxWaitingCalls: number };
}

export interface AtomicCallOptions {
  /** How long to wait for a majority, in milliseconds. The default is 5000. */
  timeout?: number;
  /** Rejects the call with the signal's reason. A write that was already sent may still be applied. */
  signal?: AbortSignal;
}

export interface ExpiryOptions {
  /** Milliseconds. `Infinity` never expires, and nothing means the collection's default. */
  ttl?: number | null;
  expiresAt?: number | Date | null;
}

export function checkWait(name: string, ms: unknown, Failure: ErrorClass): number {
  if (typeof ms === 'number' && ms >= 0) return ms;
  throw new Failure('INVALID_OPTION', `${name} must be a number of milliseconds, 0 or more.`);
}

export function checkIncrement(by: unknown, Failure: ErrorClass): void {
  if (!Number.isSafeInteger(by))
    throw new Failure('INVALID_VALUE', 'An increment must be a safe integer.');
}
