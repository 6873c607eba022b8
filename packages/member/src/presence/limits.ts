export interface PresenceLimits {
  /** The entries that this member tracks, under all names. */
  readonly maxTrackedKeys: number;
  /** Their names, keys and encoded values. */
  readonly maxTrackedBytes: number;
}

export const defaultPresenceLimits: PresenceLimits = {
  maxTrackedKeys: 100_000,
  maxTrackedBytes: 32 * 1024 * 1024,
};

/** The most that any member's `maxTrackedKeys` can be. */
export const TRACKED_KEYS_CEILING = 2 ** 20;
