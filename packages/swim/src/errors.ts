export type SwimErrorCode =
  | 'CLOSED'
  | 'INVALID_ADDRESS'
  | 'INVALID_OPTION'
  | 'INVALID_PAYLOAD'
  | 'JOIN_CANCELLED'
  | 'JOIN_FAILED'
  | 'MALFORMED'
  | 'PAYLOAD_TOO_LARGE';

export class SwimError extends Error {
  override readonly name = 'SwimError';

  constructor(
    readonly code: SwimErrorCode,
    message: string,
  ) {
    super(message);
  }
}
