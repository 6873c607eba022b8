import { checkOptions as check } from '@uncorded/error/internal';
import { invalidOption, StoreError } from './error.js';

export function checkOptions<T extends object>(
  options: T | null | undefined,
  known: readonly (keyof T & string)[],
): Partial<T> {
  return check(options, known, StoreError);
}

export function checkListener(listener: unknown): void {
  if (typeof listener !== 'function') throw invalidOption('The listener', 'a function');
}

export function checkTimeout(timeout: unknown): number {
  if (typeof timeout === 'number' && timeout >= 0) return timeout;
  throw invalidOption('timeout', 'a number of milliseconds, 0 or more');
}
