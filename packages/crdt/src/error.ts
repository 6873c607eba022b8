import { brand, UncordedError } from '@uncorded/error';

export type CrdtErrorCode =
  | 'MALFORMED_DELTA'
  | 'MALFORMED_SUMMARY'
  | 'INVALID_KEY'
  | 'INVALID_OPTION'
  | 'INVALID_VALUE'
  | 'REPLICA_EXHAUSTED';

export class CrdtError extends UncordedError {
  override readonly name = 'CrdtError';
  declare readonly code: CrdtErrorCode;

  constructor(code: CrdtErrorCode, message: string) {
    super(code, message);
  }
}
brand(CrdtError, 'CrdtError');
