import { UncordedError } from './uncorded-error.js';

/** Each package refuses with its own class. */
type Refusal = new (code: 'INVALID_OPTION', message: string) => Error;

const NONE = Object.freeze({});

/**
 * Refuses what would otherwise be ignored: `set(key, value, { expires })` must not store a
 * credential for ever, nor `clear('user:')` clear everything. What is `undefined` was not given.
 */
export function checkOptionNames(
  options: unknown,
  known: readonly string[],
  Refusal: Refusal = UncordedError,
): void {
  if (!isOptions(options)) {
    const message = `The options must be an object, with any of: ${known.join(', ')}.`;
    throw new Refusal('INVALID_OPTION', message);
  }
  for (const name in options) {
    if (known.includes(name) || options[name] === undefined) continue;
    const message = `There is no option ${JSON.stringify(name)} here. Use any of: ${known.join(', ')}.`;
    throw new Refusal('INVALID_OPTION', message);
  }
}

/** For a call whose options may be left out. `prefix` and `signal` mean the same in every call. */
export function checkOptions<T extends object>(
  options: T | null | undefined,
  known: readonly (keyof T & string)[],
  Refusal: Refusal = UncordedError,
): Partial<T> {
  if (options == null) return NONE;
  checkOptionNames(options, known, Refusal);
  const { prefix, signal } = options as { prefix?: unknown; signal?: Partial<AbortSignal> };
  if (prefix !== undefined && typeof prefix !== 'string') {
    throw new Refusal('INVALID_OPTION', 'prefix must be a string.');
  }
  if (signal != null && typeof signal.throwIfAborted !== 'function') {
    throw new Refusal('INVALID_OPTION', 'signal must be an AbortSignal.');
  }
  return options;
}

export function hasMethods(...names: string[]): (value: unknown) => boolean {
  return (value) => names.every((name) => typeof Object(value)[name] === 'function');
}

/** A date is known by its method, since it may come from another realm. */
function isOptions(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
  return typeof (value as Partial<Date>).getTime !== 'function';
}
