import { brand, UncordedError } from '@uncorded/error';

/** Programs may depend on its `code`; its message is for people. */
export class DiscoveryError extends UncordedError {
  override readonly name = 'DiscoveryError';
}
brand(DiscoveryError, 'DiscoveryError');

export function invalidOption(option: string, advice: string): DiscoveryError {
  return new DiscoveryError('INVALID_OPTION', `Invalid discovery option ${option}: ${advice}`);
}
