/** Who takes part. While `outgoing` is not empty the seats are joint, and need two majorities. */
export interface Seats {
  readonly voters: readonly string[];
  /** The voters before the change that is under way. */
  readonly outgoing: readonly string[];
  /** They are sent the log, and have no vote unless they are also outgoing. */
  readonly learners: readonly string[];
  /** The entry that made these seats. No other seats of the group have both numbers. */
  readonly index: number;
  readonly term: number;
}

export const NO_SEATS: Seats = { voters: [], outgoing: [], learners: [], index: 0, term: 0 };

export const isJoint = (seats: Seats): boolean => seats.outgoing.length > 0;

export const isVoter = (seats: Seats, id: string): boolean =>
  seats.voters.includes(id) || seats.outgoing.includes(id);

export const votersOf = (seats: Seats): string[] => [
  ...new Set([...seats.voters, ...seats.outgoing]),
];

export const membersOf = (seats: Seats): string[] => [
  ...new Set([...votersOf(seats), ...seats.learners]),
];

/** The highest number that a quorum has reached. */
export function quorumValue(seats: Seats, numberOf: (id: string) => number): number {
  const ofMajority = (ids: readonly string[]) =>
    ids.map(numberOf).sort((a, b) => b - a)[ids.length >>> 1] ?? 0;
  const reached = ofMajority(seats.voters);
  return isJoint(seats) ? Math.min(reached, ofMajority(seats.outgoing)) : reached;
}

export function isQuorum(seats: Seats, has: (id: string) => boolean): boolean {
  return quorumValue(seats, (id) => Number(has(id))) === 1;
}
