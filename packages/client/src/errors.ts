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
  /** The id of an add that stands but was not confirmed. */
  readonly id?: string;
}

/** Programs may depend on its `code`; its message is for people. */
export class ClientError extends Error implements ErrorDetails {
  override readonly name = 'ClientError';
  readonly code: string;
  declare readonly status?: number;
  declare readonly url?: string;
  declare readonly path?: unknown;
  declare readonly siblings?: ErrorDetails['siblings'];
  declare readonly id?: string;

  constructor(code: string, message: string, more: ErrorDetails & ErrorOptions = {}) {
    const { cause, ...details } = more;
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    const given = Object.entries(details).filter(([, value]) => value !== undefined);
    Object.assign(this, Object.fromEntries(given));
  }
}

export function hasCode(error: unknown, code: string): boolean {
  return error instanceof ClientError && error.code === code;
}

export function invalidOption(message: string): ClientError {
  return new ClientError('INVALID_OPTION', message);
}
