export const SEGMENT_COUNT = 256;

/** Secret and new in each process, so that nobody can choose keys that collide. */
const SEED = (Math.random() * 2 ** 32) | 0;

export function hashOfKey(key: string, seed = SEED): number {
  let hash = seed;
  for (let index = 0; index < key.length; index++) {
    hash = Math.imul(hash ^ key.charCodeAt(index), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return Math.imul(hash ^ key.length, 0x85ebca6b) ^ (hash >>> 13);
}

/**
 * Which segment of a split table a hash belongs to. Equal shares would all have to double at the
 * same time, so they grow from the first segment to the last, which gets twice as many keys.
 */
export function segmentOf(hash: number): number {
  const fraction = (hash >>> 0) / 2 ** 32;
  return (fraction * (4 - fraction) * (SEGMENT_COUNT / 3)) | 0;
}

/** The same in every process, so it suits only segments that can bear any keys, as a `Map` can. */
export const segmentOfKey = (key: string): number => segmentOf(hashOfKey(key, 0));
