import { isQuorum, votersOf } from '@uncorded/raft/internal';
import type { GroupOptions } from './context.js';
import type { Disk } from './log/disk.js';
import type { Membership } from './membership/membership.js';
import type { Roster } from './membership/roster.js';
import { addressOf, hasDisk } from './membership/voter-id.js';

export interface Quorum {
  /** `waiting` is before the founding, and during an election. `off` is without the `voters` option. */
  state: 'off' | 'waiting' | 'available' | 'lost';
  /** The ids of the members that hold a seat, and are within reach. */
  voters: string[];
  leader: string | undefined;
}

export interface GroupStats extends Quorum {
  /** The `voters` option. */
  size: number;
  /** How many seats there are, those of voters that are out of reach too. */
  seats: number;
  /** It has a majority, and would lose it with one more voter. */
  isOneCrashFromLost: boolean;
  /** The addresses of the voters that crashed with no disk, if no majority is possible without them. */
  goneForGood: string[];
  /** The linked members with another `voters` option, and those that belong to another group. */
  disagreeing: string[];
  inOtherGroups: string[];
  group: string | undefined;
  /** A member with no seat is `none`, and follows the log all the same. */
  role: 'leader' | 'follower' | 'learner' | 'none';
  /** These four are 0 on a member that holds no log. `bytes` is held against `maxBytes`. */
  term: number;
  appliedIndex: number;
  bytes: number;
  diskBytes: number;
  maxBytes: number;
  isDiskFailing: boolean;
  /** For how much longer some lease is refused, because a holder from an earlier group may still use it. */
  leaseWaitMs: number;
  waitingCalls: number;
  /** How many of its calls that write have been answered. */
  writes: number;
}

export function describeQuorum(roster: Roster | undefined): Quorum {
  if (!roster) return { state: 'waiting', voters: [], leader: undefined };
  const voters = votersOf(roster.seats).flatMap((id) => roster.byVoterId(id)?.id ?? []);
  const leader = roster.leader && roster.byVoterId(roster.leader.voterId)?.id;
  const state = roster.leader ? 'available' : roster.hasMajority ? 'waiting' : 'lost';
  return { state, voters, leader };
}

export function statsOf(
  { voters: size, maxBytes }: GroupOptions,
  membership: Membership | undefined,
  disk: Disk | undefined,
): Omit<GroupStats, 'waitingCalls' | 'writes'> {
  const { roster, holder, group, voterId } = membership ?? {};
  const participants = membership?.participants() ?? [];
  const seats = roster ? votersOf(roster.seats) : [];
  const survivesLossOf = (lost: string) =>
    isQuorum(roster!.seats, (id) => id !== lost && !!roster!.byVoterId(id));
  const isLearner = holder?.raft.seats.learners.includes(voterId!);
  const seatedAs =
    membership?.roster && membership.isSeated ? 'follower' : isLearner ? 'learner' : 'none';
  return {
    ...describeQuorum(roster),
    size,
    seats: seats.length,
    isOneCrashFromLost: !!roster?.hasMajority && !seats.every(survivesLossOf),
    goneForGood: membership ? goneForGood(membership) : [],
    disagreeing: participants.filter(({ status }) => status.voters !== size).map(({ id }) => id),
    inOtherGroups: participants
      .filter(({ status }) => group && status.group && status.group.id !== group.id)
      .map(({ id }) => id),
    group: group?.id,
    role: holder ? (holder.raft.role === 'leader' ? 'leader' : seatedAs) : 'none',
    term: holder?.raft.term ?? 0,
    appliedIndex: holder?.raft.applied.index ?? 0,
    bytes: holder?.state.sharedBytes ?? 0,
    diskBytes: disk?.bytes ?? 0,
    maxBytes: membership?.maxBytes ?? maxBytes,
    isDiskFailing: disk?.isFailing ?? false,
    leaseWaitMs: Math.ceil(holder?.state.voidHoldsMs ?? 0),
  };
}

function goneForGood(membership: Membership): string[] {
  const { roster } = membership;
  if (!roster || roster.hasMajority) return [];
  const voters = votersOf(roster.seats);
  const isPredecessor = (id: string) =>
    !hasDisk(id) && addressOf(id) === membership.status.address && !roster.byVoterId(id);
  const crashed = voters.filter((id) => membership.hasCrashed(id) || isPredecessor(id));
  // One of two voters goes on alone, once the other is proved to have crashed.
  if (voters.length === 2 && crashed.length === 1) return [];
  return isQuorum(roster.seats, (id) => !crashed.includes(id)) ? [] : crashed.map(addressOf);
}
