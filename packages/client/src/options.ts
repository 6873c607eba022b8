import { MAX_WAIT_MS } from '@uncorded/api/internal';
import { checkOptionNames } from '@uncorded/error/internal';
import { ClientError, invalidOption } from './errors.js';

export interface CallOptions {
  /** Rejects the call with the signal's reason. A write that was already sent may still be applied. */
  signal?: AbortSignal;
}

export interface WaitOptions extends CallOptions {
  /** How long the member waits, in milliseconds. */
  timeout?: number;
}

export interface WriteOptions extends WaitOptions {
  /** How many other members must confirm the write before it resolves, or a majority of the voters. */
  peers?: number | 'all' | 'majority';
}

export interface ListOptions extends CallOptions {
  prefix?: string;
}

export interface PageOptions extends ListOptions {
  /** The `next` of the page before. */
  after?: string;
  limit?: number;
}

export function checkNames(options: object, known: readonly string[]): void {
  checkOptionNames(options, known, ClientError);
}

export function checkListener(listener: unknown): void {
  if (typeof listener !== 'function') throw invalidOption('The listener must be a function.');
}

export function checkDuration(name: string, value: unknown, leastMs = 0): number {
  if (typeof value === 'number' && value >= leastMs && value <= MAX_WAIT_MS) {
    return Math.ceil(value);
  }
  throw invalidOption(`"${name}" must be from ${leastMs} to ${MAX_WAIT_MS} milliseconds.`);
}
