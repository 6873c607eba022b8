import { founding, type Position, type Seats } from '@uncorded/raft';
import { isQuorum, isVoter } from '@uncorded/raft/internal';
import { type Group, levelOf, type Status } from '../wire/frames.js';

/** A member with the `voters` option: this one, or a linked peer. */
export interface Participant {
  readonly id: string;
  readonly status: Status;
}

/** What the latest statuses say of one group. It is made anew whenever one of them changes. */
export class Roster {
  /** Those that belong to the group. */
  readonly members: Participant[];
  /** The latest that are known to be committed. */
  readonly seats: Seats;
  /** Likewise. A member below it may call, but holds no seat. */
  readonly level: number;
  /** The leader's voter id and term, and the members that hear it, itself first. */
  readonly leader: { voterId: string; term: number; heardBy: Participant[] } | undefined;
  readonly #byVoterId: Map<string, Participant>;

  constructor(
    readonly group: Group,
    all: readonly Participant[],
    known?: Roster,
  ) {
    this.members = all.filter(({ status }) => status.group?.id === group.id);
    this.#byVoterId = new Map(this.members.map((it) => [it.status.voterId, it]));
    this.seats = this.members.reduce(
      (latest, { status: { log } }) =>
        log && log.committed.index > latest.index ? log.committed : latest,
      known?.seats ?? founding(group.founders).snapshot.seats,
    );
    const levels = this.members.map(({ status }) =>
      Math.max(status.log?.level ?? 1, status.group!.level ?? 1),
    );
    this.level = Math.max(known?.level ?? 1, ...levels);
    this.leader = this.#findLeader();
  }

  /** It has a leader, or enough voters within reach to elect one. */
  get hasMajority(): boolean {
    return this.leader !== undefined || this.members.some((it) => this.#canBeElected(it));
  }

  get longestHoldMs(): number {
    return Math.max(0, ...this.members.map(({ status }) => status.longestLeaseMs));
  }

  /**
   * The member with the longest log, as Raft compares them, or else with the longest log of the group
   * that this one was recovered from. All that see the same choose the same.
   */
  get bestLog(): Participant | undefined {
    const ancestorOf = ({ status }: Participant) => status.ancestor?.last ?? NOWHERE;
    const [best] = this.members.toSorted(
      (a, b) =>
        compareLogs(b, a) ||
        comparePositions(ancestorOf(b), ancestorOf(a)) ||
        (a.id < b.id ? -1 : 1),
    );
    return best && lastOf(best).index + ancestorOf(best).index > 0 ? best : undefined;
  }

  byVoterId(voterId: string): Participant | undefined {
    return this.#byVoterId.get(voterId);
  }

  /** For joint seats: whatever local data a majority of the old voters confirmed, a majority of the new ones holds. */
  haveCaughtUpFor(seats: Seats): boolean {
    const caughtUp = seats.voters.filter((id) => {
      const position = this.byVoterId(id)?.status.log?.caughtUpFor;
      return position && comparePositions(position, seats) === 0;
    });
    return 2 * caughtUp.length > seats.voters.length;
  }

  isBehind({ status }: Participant): boolean {
    return levelOf(status) < this.level;
  }

  /** A candidate goes by the latest seats in its log, which may be newer than any known to be committed. */
  #canBeElected(candidate: Participant): boolean {
    const { log, voterId } = candidate.status;
    if (!log || log.latest.index < this.seats.index) return false;
    if (!isVoter(log.latest, voterId) && !isVoter(log.committed, voterId)) return false;
    return isQuorum(log.latest, (id) => {
      const voter = this.#byVoterId.get(id);
      if (!voter || this.isBehind(voter)) return false;
      return !log.last || compareLogs(voter, candidate) <= 0;
    });
  }

  #findLeader(): Roster['leader'] {
    let leader: Roster['leader'];
    for (const member of this.members) {
      const { leader: voterId, term = 0 } = member.status.log ?? {};
      if (voterId === undefined || term < (leader?.term ?? 0)) continue;
      // A frozen follower goes on naming a leader that has stepped down.
      const own = this.#byVoterId.get(voterId)?.status.log;
      if (own && (own.term > term || (own.term === term && own.leader !== voterId))) continue;
      if (leader?.term !== term) leader = { voterId, term, heardBy: [] };
      if (member.status.voterId === voterId) leader.heardBy.unshift(member);
      else leader.heardBy.push(member);
    }
    return leader;
  }
}

const NOWHERE: Position = { term: 0, index: 0 };

export const comparePositions = (a: Position, b: Position) => a.term - b.term || a.index - b.index;

const lastOf = ({ status }: Participant) => status.log?.last ?? NOWHERE;

const compareLogs = (a: Participant, b: Participant) => comparePositions(lastOf(a), lastOf(b));
