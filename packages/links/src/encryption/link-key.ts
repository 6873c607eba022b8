import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import type { Keys } from './keys.js';

const HALF_BYTES = 16;

/** One secret's pre-shared key, and the names by which a dialler asks for it. */
export class LinkKey {
  readonly psk: Buffer;
  readonly #identityKey: Buffer;

  constructor(keys: Keys) {
    this.psk = keys.derive('link key');
    this.#identityKey = keys.derive('link identity');
  }

  /** TLS sends this in the clear, so it is new each time, and noise to whoever lacks the secret. */
  newIdentity(): string {
    const salt = randomBytes(HALF_BYTES);
    return Buffer.concat([salt, this.#markOf(salt)]).toString('base64url');
  }

  isNamedBy(identity: string): boolean {
    const bytes = Buffer.from(identity, 'base64url');
    if (bytes.length !== 2 * HALF_BYTES) return false;
    return timingSafeEqual(bytes.subarray(HALF_BYTES), this.#markOf(bytes.subarray(0, HALF_BYTES)));
  }

  #markOf(salt: Buffer): Buffer {
    return createHmac('sha256', this.#identityKey).update(salt).digest().subarray(0, HALF_BYTES);
  }
}
