import type { FollowerStatus, Seats } from '@uncorded/raft';
import { isJoint, isVoter, membersOf } from '@uncorded/raft/internal';
import { ELECTION_TICKS } from '../log/log-holder.js';
import { type Participant, type Roster, spreadOverHosts } from './roster.js';
import { hasDisk } from './voter-id.js';

/** A link that breaks is mostly back within this. */
const UNLINKED_TICKS = ELECTION_TICKS / 2;
/** For one that is linked and says nothing. A learner that is loading a snapshot answers all along. */
const SILENT_TICKS = 5 * ELECTION_TICKS;

export interface Situation {
  /** The leader. */
  readonly self: string;
  readonly seats: Seats;
  readonly roster: Roster;
  readonly followers: ReadonlyMap<string, FollowerStatus>;
  /** A learner with the log up to here has caught up. */
  readonly recentIndex: number;
}

export interface Plan {
  readonly voters: string[];
  readonly learners: string[];
}

/** Members that disagree get the most that any asks for, so that no mistake shrinks the group. */
export const wantedSize = ({ members }: Roster) =>
  Math.max(...members.map((it) => it.status.voters));

/** The seats that the leader should change to next, if any. */
export function planSeats(situation: Situation): Plan | undefined {
  const { self, seats, roster, followers, recentIndex } = situation;
  const size = wantedSize(roster);
  const isClosing = (id: string) => roster.byVoterId(id)?.status.isClosing ?? false;
  const behind = roster.members.filter((it) => roster.isBehind(it));
  const isDead = (id: string) =>
    behind.includes(roster.byVoterId(id)!) ||
    (followers.get(id)?.silentTicks ?? 0) > (roster.byVoterId(id) ? SILENT_TICKS : UNLINKED_TICKS);
  const stays = (id: string) => !isDead(id) && !isClosing(id);
  const hasCaughtUp = (id: string) => (followers.get(id)?.match ?? 0) >= recentIndex;
  const selfFirst = (a: string, b: string) => Number(b === self) - Number(a === self);

  const staying = seats.voters.filter(stays).sort(selfFirst).slice(0, size);
  const learning = seats.learners.filter(stays).slice(0, size - staying.length);
  const promoted = learning.filter(hasCaughtUp);
  const present = [...staying, ...learning].flatMap((id) => roster.byVoterId(id) ?? []);
  const vacancies = size - staying.length - learning.length;
  const invited = spreadOverHosts(sparesOf(roster, seats), vacancies, present);
  const learners = [...learning.filter((id) => !hasCaughtUp(id)), ...invited.map(voterIdOf)];

  // Those that are going keep the seats that nobody has taken yet, the living before the dead.
  let going = seats.voters.filter((id) => !stays(id));
  going.sort((a, b) => Number(isDead(a)) - Number(isDead(b)) || selfFirst(a, b));
  going = going.slice(0, size - staying.length - promoted.length);
  let voters = [...staying, ...promoted, ...going];
  const hasLiveMajority = (ids: string[]) =>
    2 * ids.filter((id) => !isDead(id)).length > ids.length;
  const givesUp = (id: string) => isClosing(id) && !hasDisk(id);
  if (learners.length === 0 && voters.some(givesUp)) {
    const rest = voters.filter((id) => !givesUp(id));
    // A dead voter with no disk never returns, so it must not be what the rest would wait for.
    const living = rest.filter((id) => !isDead(id) || hasDisk(id));
    voters = [rest, living, [...living, self]].find(hasLiveMajority) ?? voters;
  }
  const isSame = haveSameIds(voters, seats.voters) && haveSameIds(learners, seats.learners);
  return isSame ? undefined : { voters: [...new Set(voters)], learners };
}

/** Whether a member that is closing has nothing left to do for the group. */
export function mayGo(voterId: string, roster: Roster): boolean {
  const leader = roster.leader && roster.byVoterId(roster.leader.voterId)?.status.log;
  if (!leader) return !roster.hasMajority || !isVoter(roster.seats, voterId);
  const { committed, latest } = leader;
  if (![committed, latest].some((seats) => isVoter(seats, voterId))) return true;
  if (!hasDisk(voterId) || isJoint(latest) || latest.index !== committed.index) return false;
  // It keeps its seat, unless there is somebody to take it, or a change that needs its vote.
  const others = latest.voters.flatMap((id) => roster.byVoterId(id)?.status ?? []);
  if (others.some((it) => it.isClosing && !hasDisk(it.voterId))) return false;
  if (latest.learners.length + sparesOf(roster, latest).length > 0) return false;
  return leader.leader !== voterId || others.every((it) => it.isClosing);
}

export function sparesOf(roster: Roster, seats: Seats): Participant[] {
  const seated = membersOf(seats);
  // A voter's last run may still be linked, under the same id.
  const latest = roster.members.filter(
    (it) => roster.byVoterId(voterIdOf(it)) === it && !roster.isBehind(it),
  );
  return latest.filter(({ status }) => !status.isClosing && !seated.includes(status.voterId));
}

const voterIdOf = ({ status }: Participant) => status.voterId;

const haveSameIds = (a: readonly string[], b: readonly string[]) =>
  a.every((id) => b.includes(id)) && b.every((id) => a.includes(id));
