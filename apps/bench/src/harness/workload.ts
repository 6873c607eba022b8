import { randomBytes, randomUUID } from 'node:crypto';

/** A UUID as a flat string. `randomUUID` gives a rope, which costs both sides extra to use. */
export function newKey(): string {
  return Buffer.from(randomUUID(), 'latin1').toString('latin1');
}

/** A session that takes 100 bytes as JSON, with a part that does not compress. */
export function newDocument() {
  return {
    user: randomBytes(6).toString('hex'),
    token: randomBytes(18).toString('base64url'),
    scope: 'read-only',
    issuedAt: 1_800_000_000,
  };
}

export type Document = ReturnType<typeof newDocument>;
