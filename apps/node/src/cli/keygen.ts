import { randomBytes } from 'node:crypto';

const SECRET_BYTES = 32;

/** In hex, which no shell, list, INI file or flag parser takes for anything else. */
export function newSecret(): string {
  return randomBytes(SECRET_BYTES).toString('hex');
}
