export type CrdtErrorCode =
  'MALFORMED_DELTA' | 'MALFORMED_SUMMARY' | 'INVALID_KEY' | 'INVALID_OPTION' | 'REPLICA_EXHAUSTED';

export class CrdtError extends Error {
  override readonly name = 'CrdtError';

  constructor(
    readonly code: CrdtErrorCode,
    message: string,
  ) {
    super(message);
  }
}
