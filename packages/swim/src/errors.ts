import { brand, UncordedError } from '@uncorded/error';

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

export class SwimError extends UncordedError {
  override readonly name = 'SwimError';
  declare readonly code: SwimErrorCode;

  constructor(code: SwimErrorCode, message: string) {
    super(code, message);
  }
}
brand(SwimError, 'SwimError');
