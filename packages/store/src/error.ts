import { brand, UncordedError } from '@uncorded/error';

export type StoreErrorCode =
  | 'CLOSED'
  | 'COLLECTION_MISMATCH'
  | 'CONFLICT'
  | 'CUT_OFF'
  | 'ID_EXISTS'
  | 'INVALID_KEY'
  | 'INVALID_OPTION'
  | 'INVALID_VALUE'
  | 'ISSUER_UNREACHABLE'
  | 'KEY_TOO_LARGE'
  | 'MALFORMED_FRAME'
  | 'NOT_LOADED'
  | 'OPTIONS_IGNORED'
  | 'PEER_STALLED'
  | 'STORAGE_DAMAGED'
  | 'STORAGE_TOO_NEW'
  | 'STORE_FULL'
  | 'TIMEOUT'
  | 'TOO_MANY_COLLECTIONS'
  | 'TOO_MANY_WAITING_CALLS'
  | 'TOO_MANY_WATCHERS'
  | 'UNKNOWN_INDEX'
  | 'VALUE_TOO_DEEP'
  | 'VALUE_TOO_LARGE';

export interface Sibling<T> {
  value: T;
  ts: number;
}

/** Messages never hold a key or a stored value, since either may be a credential. */
export class StoreError extends UncordedError {
  override readonly name = 'StoreError';
  declare readonly code: StoreErrorCode;
  /** With `INVALID_VALUE`: where in the value the fault lies, such as `value.tags[2]`. */
  declare readonly path?: string;
  /** With `CONFLICT`: the concurrent writes, the last writer first. */
  declare readonly siblings?: Sibling<unknown>[];

  constructor(
    code: StoreErrorCode,
    message: string,
    { path, siblings, cause }: Pick<StoreError, 'path' | 'siblings' | 'cause'> = {},
  ) {
    super(code, message, cause === undefined ? undefined : { cause });
    if (path !== undefined) this.path = path;
    // Not enumerable, so that a logger does not print stored values.
    if (siblings) Object.defineProperty(this, 'siblings', { value: siblings });
  }
}
brand(StoreError, 'StoreError');

export function malformed(reason: string, cause?: unknown): StoreError {
  return new StoreError('MALFORMED_FRAME', `Malformed frame: ${reason}.`, { cause });
}

export function invalidOption(name: string, expected: string): StoreError {
  return new StoreError('INVALID_OPTION', `${name} must be ${expected}.`);
}

export function closedError(): StoreError {
  return new StoreError('CLOSED', 'The store is closed, and takes no more writes.');
}
