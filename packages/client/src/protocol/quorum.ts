/** The atomic tier, as one member sees it. */
export interface Quorum {
  /** `waiting` is before the founding, and during an election. `off` is without the `voters` option. */
  state: 'off' | 'waiting' | 'available' | 'lost';
  /** The ids of the members that hold a seat, and are within reach. */
  voters: string[];
  leader?: string | undefined;
}

/** What a recovery goes on from. */
export interface RecoveryPlan {
  /** The member with the best log that is left. With none, the group starts empty. */
  from?: string | undefined;
  /** How many voters the group had, and how many of them are out of reach. */
  seats: number;
  missing: number;
  /** No lease is granted for this long afterwards. */
  leaseWaitMs: number;
  /** For people: what may be lost. */
  warning: string;
}
