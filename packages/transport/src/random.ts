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
