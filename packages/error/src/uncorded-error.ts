import { brand, mark } from './brand.js';
import type { ErrorCode } from './codes.js';

/** Any error of Uncorded. Programs may depend on its `code`; its message is for people. */
export class UncordedError extends Error {
  override readonly name: string = 'UncordedError';
  /**
   * Editors complete the known codes. A newer peer, the system or a plugged-in part may give
   * another, so any string compiles here: `hasCode` catches a misspelling.
   */
  readonly code: ErrorCode | (string & {});

  constructor(code: UncordedError['code'], message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
brand(UncordedError, 'UncordedError');

/** Makes a built-in error, such as a `TypeError`, an `UncordedError` as well. */
export function withCode<E extends Error>(error: E, code: ErrorCode): E & UncordedError {
  mark(error, 'UncordedError');
  return Object.assign(error, { code });
}
