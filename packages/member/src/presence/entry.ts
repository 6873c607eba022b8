/** One call of `track`, on this member or on a peer. */
export interface Entry {
  readonly member: string;
  /** Counts that member's calls, so it is never used again. */
  readonly id: number;
  readonly name: string;
  readonly key: string;
  /** Empty if it has no value. */
  encoded: string;
}

export function bytesOf({ name, key, encoded }: Entry): number {
  return name.length + key.length + encoded.length;
}
