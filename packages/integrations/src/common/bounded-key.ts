import { createHash } from 'node:crypto';

const MAX_KEY_LENGTH = 256;

/** Text from a request can be longer than a key may be, so the end of a long one becomes a hash. */
export function boundedKey(text: string): string {
  if (text.length <= MAX_KEY_LENGTH) return text;
  return text.slice(0, MAX_KEY_LENGTH) + createHash('sha256').update(text).digest('base64url');
}
