import { isAsyncFunction } from 'node:util/types';
import { invalidOption } from './error.js';

const notSynchronous = (name: string) =>
  invalidOption(name, 'synchronous: its result is needed at once, and a promise is not awaited');

/** Refuses an `async` function where it is given, and not at its first call. */
export function checkSynchronous(name: string, callback: unknown): void {
  if (isAsyncFunction(callback)) throw notSynchronous(name);
}

/** Refuses a callback's promise. Nobody else would handle its rejection, which ends the process. */
export function synchronous<T>(name: string, result: T): Exclude<T, PromiseLike<unknown>> {
  const promise = result as Partial<PromiseLike<unknown>> | undefined;
  if (typeof promise?.then !== 'function') return result as Exclude<T, PromiseLike<unknown>>;
  promise.then(undefined, () => {});
  throw notSynchronous(name);
}
