import { createHash, hkdfSync } from 'node:crypto';

const KEY_BYTES = 32;

/** A key serves one of these, so that a weakness in one use cannot spread to another. */
export type Purpose = 'link key' | 'link identity' | `datagrams of day ${number}`;

/** The keys that one secret gives in one cluster. */
export class Keys {
  readonly #secret: string;
  readonly #salt: Buffer;

  constructor(secret: string, cluster: string) {
    this.#secret = secret;
    this.#salt = createHash('sha256').update(cluster).digest();
  }

  derive(purpose: Purpose): Buffer {
    const info = `uncorded 1 ${purpose}`;
    return Buffer.from(hkdfSync('sha256', this.#secret, this.#salt, info, KEY_BYTES));
  }
}
