import { decodeValue, encoding, type StoreLimits } from '@uncorded/store';
import { defaultLimits } from '@uncorded/store/internal';

/** As the store keeps a value: MessagePack, with a character for each byte. */
export function encoded(value: unknown, limits: StoreLimits = defaultLimits): string {
  return encoding.encode(value, limits);
}

/** The text has come from a peer, so it is checked first. */
export function decoded<T>(text: string): T {
  return decodeValue(Buffer.from(text, 'latin1')) as T;
}
