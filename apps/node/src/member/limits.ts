export interface LinkLimits {
  /** The largest first frame of a link. It holds the member list, at about 100 bytes a member. */
  readonly maxHelloBytes: number;
  /** How long a dial and its hello may take together, and how long a caller may stay silent. */
  readonly helloTimeoutMs: number;
  /** Accepted links that have not said hello. One more closes the oldest. */
  readonly maxPendingLinks: number;
  /** How long a link that is being closed may take to deliver what was written to it. */
  readonly drainTimeoutMs: number;
}

export const defaultLinkLimits: LinkLimits = {
  maxHelloBytes: 1024 * 1024,
  helloTimeoutMs: 5_000,
  maxPendingLinks: 128,
  drainTimeoutMs: 3_000,
};
