import { randomBytes } from 'node:crypto';

/** Randomness, handed in so that a seed replays a simulation exactly. */
export interface Random {
  /** At least 0 and below 1. For jitter and shuffling. */
  fraction(): number;
  /** For ids. Outside a simulation they cannot be guessed. */
  bytes(count: number): Uint8Array;
}

export const systemRandom: Random = {
  fraction: () => Math.random(),
  bytes: (count) => randomBytes(count),
};

/** The same seed gives the same sequence on every machine. It can be guessed: use it in tests. */
export function seededRandom(seed: number | string): Random {
  // The generator is SFC32. Its first outputs are dropped, so that close seeds share nothing.
  let [a, b, c, counter] = [0x243f6a88, 0x85a308d3 | 0, 0x13198a2e, 1];
  const next = () => {
    const output = (a + b + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + output) | 0;
    return output >>> 0;
  };
  for (const character of String(seed)) {
    a ^= character.codePointAt(0)!;
    for (let round = 0; round < 12; round++) next();
  }
  return {
    fraction: () => next() / 2 ** 32,
    bytes(count) {
      const bytes = new Uint8Array(count);
      for (let index = 0; index < count; index++) bytes[index] = next() >>> 24;
      return bytes;
    },
  };
}
