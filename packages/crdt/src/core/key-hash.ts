import type { Key } from './bytes.js';
import { codeAt } from './code-at.js';

export const SEGMENT_COUNT = 256;

/** Secret and new in each process, so that nobody can choose keys that collide. */
const SEED = (Math.random() * 2 ** 32) | 0;

function mix(hash: number, code: number): number {
  const product = Math.imul(hash ^ code, 0x9e3779b1);
  return product ^ (product >>> 15);
}

const finish = (hash: number, length: number) =>
  Math.imul(hash ^ length, 0x85ebca6b) ^ (hash >>> 13);

export function hashOfKey(key: string, seed = SEED): number {
  const { length } = key;
  let hash = seed;
  for (let index = 0; index < length; index++) hash = mix(hash, codeAt(key, index));
  return finish(hash, length);
}

/** The same for both forms of a key. */
export function hashOfRawKey(key: Key): number {
  if (typeof key === 'string') return hashOfKey(key);
  if (key.hash === 0) {
    const { array, end } = key;
    let hash = SEED;
    for (let at = key.start; at < end; at++) hash = mix(hash, array[at]!);
    key.hash = finish(hash, key.length);
  }
  return key.hash;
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
