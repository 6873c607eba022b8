import { isDate } from 'node:util/types';
import { invalidOption, StoreError } from './error.js';

const NONE = Object.freeze({});

/**
 * Refuses what would otherwise be ignored: `set(key, value, { expires })` must not store a
 * credential for ever, nor `clear('user:')` clear everything.
 */
export function checkOptions<T extends object>(
  options: T | null | undefined,
  known: readonly (keyof T & string)[],
): Partial<T> {
  if (options == null) return NONE;
  if (typeof options !== 'object' || Array.isArray(options) || isDate(options)) {
    throw invalidOption('The options', `an object, with any of: ${known.join(', ')}`);
  }
  for (const name in options) {
    if (known.includes(name)) continue;
    throw new StoreError(
      'INVALID_OPTION',
      `There is no option ${JSON.stringify(name)} here. Use any of: ${known.join(', ')}.`,
    );
  }
  const { prefix, signal } = options as { prefix?: unknown; signal?: Partial<AbortSignal> };
  if (prefix !== undefined && typeof prefix !== 'string') throw invalidOption('prefix', 'a string');
  if (signal != null && typeof signal.throwIfAborted !== 'function') {
    throw invalidOption('signal', 'an AbortSignal');
  }
  return options;
}

export function checkListener(listener: unknown): void {
  if (typeof listener !== 'function') throw invalidOption('The listener', 'a function');
}

export function checkTimeout(timeout: unknown): number {
  if (typeof timeout === 'number' && timeout >= 0) return timeout;
  throw invalidOption('timeout', 'a number of milliseconds, 0 or more');
}
