import type { ErrorCode } from './codes.js';
import { UncordedError } from './uncorded-error.js';

/** Whether `error` is ours, with one of `codes`. A code that does not exist does not compile. */
export function hasCode<Code extends ErrorCode>(
  error: unknown,
  ...codes: [Code, ...Code[]]
): error is UncordedError & { readonly code: Code } {
  return error instanceof UncordedError && codes.includes(error.code as Code);
}

/** As `instanceof Error`, but in any realm: under Jest, Node's own errors come from another. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]';
}

/** The code of anything that was thrown, or `UNKNOWN`. */
export function codeOf(error: unknown): UncordedError['code'] {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : 'UNKNOWN';
}

/** The message of anything that was thrown. Some of Node's errors have only a code. */
export function messageOf(error: unknown): string {
  return isError(error) ? error.message || codeOf(error) : String(error);
}
