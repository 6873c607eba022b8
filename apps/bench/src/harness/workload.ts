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

export const DOCUMENT_BYTES = 100;
/** Longer than any run. */
export const TTL_MS = 3_600_000;

export const newKeys = (count: number): string[] => Array.from({ length: count }, newKey);

const documents = Array.from({ length: 10_000 }, newDocument);
export const documentFor = (index: number): Document => documents[index % documents.length]!;

/** Picked before the clock starts. */
export function sampleOf<T>(items: readonly T[], count: number): T[] {
  return Array.from({ length: count }, () => items[Math.floor(Math.random() * items.length)]!);
}
