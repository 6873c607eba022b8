import { codeAt } from '@uncorded/store/internal';

/** A member owns a key only if none has a higher standing. One that leaves is last, since its store closes. */
export const Standing = { leaving: 0, starting: 1, retiring: 2, serving: 3 } as const;
export type Standing = (typeof Standing)[keyof typeof Standing];

/** A member that may own keys. */
export interface Candidate {
  readonly id: string;
  /** `hashOf` its id. */
  readonly seed: number;
  standing: Standing;
}

/** FNV-1a. All members must rank alike, so it never changes. */
export function hashOf(text: string): number {
  const { length } = text;
  let hash = 0x811c9dc5;
  for (let at = 0; at < length; at++) hash = Math.imul(hash ^ codeAt(text, at), 0x01000193);
  return hash;
}

/** Rendezvous hashing: a member that comes or goes moves only the keys for which it ranks first. */
export function outranks(a: Candidate, b: Candidate, keyHash: number): boolean {
  if (a.standing !== b.standing) return a.standing > b.standing;
  const difference = mix(a.seed ^ keyHash) - mix(b.seed ^ keyHash);
  return difference === 0 ? a.id > b.id : difference > 0;
}

/** MurmurHash3's finalizer. */
function mix(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
