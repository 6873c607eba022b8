import type { ErrorCode } from './codes.js';
import { UncordedError } from './uncorded-error.js';

/** Whether `error` is ours, with one of `codes`. A code that does not exist does not compile. */
export function hasCode<Code extends ErrorCode>(
  error: unknown,
  ...codes: [Code, ...Code[]]
): error is UncordedError & { readonly code: Code } {
  return error instanceof UncordedError && codes.includes(error.code as Code);
}

/** The code of anything that was thrown, or `UNKNOWN`. */
export function codeOf(error: unknown): UncordedError['code'] {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : 'UNKNOWN';
}

/** The message of anything that was thrown. Some of Node's errors have only a code. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message || codeOf(error) : String(error);
}
