import { brand, UncordedError } from '@uncorded/error';

/** What a member's problem document may say beside its code. */
export interface ErrorDetails {
  /** The HTTP status, if a member answered. */
  readonly status?: number;
  /** The member that answered, or that may have made the change. */
  readonly url?: string;
  /** Where in the value an `INVALID_VALUE` is. */
  readonly path?: unknown;
  /** The concurrent values behind a `CONFLICT`. */
  readonly siblings?: readonly { value: unknown; ts: number }[];
  /** The id of an add that was applied but not confirmed. */
  readonly id?: string;
}

/** Programs may depend on its `code`; its message is for people. */
export class ClientError extends UncordedError implements ErrorDetails {
  override readonly name = 'ClientError';
  declare readonly status?: number;
  declare readonly url?: string;
  declare readonly path?: unknown;
  declare readonly siblings?: ErrorDetails['siblings'];
  declare readonly id?: string;

  constructor(code: ClientError['code'], message: string, more: ErrorDetails & ErrorOptions = {}) {
    const { cause, ...details } = more;
    super(code, message, cause === undefined ? undefined : { cause });
    const given = Object.entries(details).filter(([, value]) => value !== undefined);
    Object.assign(this, Object.fromEntries(given));
  }
}
brand(ClientError, 'ClientError');

export function hasCode(error: unknown, code: string): boolean {
  return error instanceof ClientError && error.code === code;
}

export function invalidOption(message: string): ClientError {
  return new ClientError('INVALID_OPTION', message);
}
