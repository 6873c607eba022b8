import { addHashes, Hasher, subtractHashes } from './hasher.js';

/**
 * Counters for each hash in a summary. Larger blocks make a summary smaller, and the answer to a
 * difference larger. This balances the two at a million keys. It is part of the format.
 */
export const BLOCK_SIZE = 2048;

export const offsetInBlock = (counter: number) => counter & (BLOCK_SIZE - 1);

/** A block's hash is the sum of these over its held dots, so each change costs one addition. */
const DOT_HASHES = new Float64Array(BLOCK_SIZE);
let offsetsByHash: Map<number, number> | undefined;

function hashOfDot(counter: number): number {
  const offset = offsetInBlock(counter);
  DOT_HASHES[offset] ||= new Hasher().word(offset).digest();
  return DOT_HASHES[offset];
}

export const withDot = (hash: number, counter: number) => addHashes(hash, hashOfDot(counter));
export const withoutDot = (hash: number, counter: number) =>
  subtractHashes(hash, hashOfDot(counter));

/**
 * If one side of a block holds exactly one dot more than the other, that dot's offset. Any other
 * difference passes for such a one with odds of 2 ** -37.
 */
export function oneDotMore(hash: number, than: number): number | undefined {
  offsetsByHash ??= new Map(Array.from(DOT_HASHES, (_, offset) => [hashOfDot(offset), offset]));
  return offsetsByHash.get(subtractHashes(hash, than));
}
