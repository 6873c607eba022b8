export type SwimErrorCode =
  | 'BROADCAST_QUEUE_FULL'
  | 'BROADCAST_TOO_LARGE'
  | 'BROADCAST_UNSUPPORTED'
  | 'CLOSED'
  | 'INVALID_ADDRESS'
  | 'INVALID_BROADCAST'
  | 'INVALID_ID'
  | 'INVALID_OPTION'
  | 'INVALID_PAYLOAD'
  | 'JOIN_CANCELLED'
  | 'JOIN_FAILED'
  | 'LEFT'
  | 'MALFORMED'
  | 'PAYLOAD_TOO_LARGE'
  | 'TOO_MANY_PINS'
  | 'UNKNOWN_MEMBER';

export class SwimError extends Error {
  override readonly name = 'SwimError';

  constructor(
    readonly code: SwimErrorCode,
    message: string,
  ) {
    super(message);
  }
}
