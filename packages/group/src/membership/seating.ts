import type { FollowerStatus, Seats } from '@uncorded/raft';
import { isJoint, isVoter, membersOf } from '@uncorded/raft/internal';
import { ELECTION_TICKS } from '../log/log-holder.js';
import type { Status } from '../wire/frames.js';
import type { Participant, Roster } from './roster.js';
import { isFollowing, type Spread } from './spread.js';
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
  readonly spread: Spread;
  /** Whether to look for a better spread of seats that are all taken. */
  readonly mayMove: boolean;
  hasCrashed(voterId: string): boolean;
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
  const { self, seats, roster, followers, recentIndex, spread } = situation;
  const size = wantedSize(roster);
  const participantsOf = (ids: readonly string[]) =>
    ids.flatMap((id) => roster.byVoterId(id) ?? []);
  const crashed = membersOf(seats).filter((id) => id !== self && situation.hasCrashed(id));
  const isClosing = (id: string) => roster.byVoterId(id)?.status.isClosing ?? false;
  const isDead = (id: string) => {
    const member = roster.byVoterId(id);
    if (member ? roster.isBehind(member) : crashed.includes(id)) return true;
    return (followers.get(id)?.silentTicks ?? 0) > (member ? SILENT_TICKS : UNLINKED_TICKS);
  };
  const stays = (id: string) => !isDead(id) && !isClosing(id);
  // A learner must have seen that it is one. If it then begins to close, it waits until it is none.
  const hasCaughtUp = (id: string) =>
    !!roster.byVoterId(id) && (followers.get(id)?.match ?? 0) >= Math.max(recentIndex, seats.index);
  const selfFirst = (a: string, b: string) => Number(b === self) - Number(a === self);

  let staying = seats.voters.filter(stays).sort(selfFirst).slice(0, size);
  let learning = seats.learners.filter(stays);
  let spares = sparesOf(roster, seats).filter((it) => !isDead(voterIdOf(it)));
  const movable = situation.mayMove ? participantsOf(staying).reverse() : [];
  const move =
    movable.length === size &&
    spread.bestMove(movable, [...participantsOf(learning), ...spares.filter(isFollowing)]);
  if (move) {
    staying = staying.filter((id) => id !== voterIdOf(move.from));
    learning = learning.filter((id) => id === voterIdOf(move.to));
    spares = spares.filter((it) => it === move.to);
  }
  learning = learning.slice(0, size - staying.length);
  const promoted = learning.filter(hasCaughtUp);
  const vacancies = size - staying.length - learning.length;
  const invited = spread.pick(spares, vacancies, participantsOf([...staying, ...learning]));
  const learners = [...learning.filter((id) => !hasCaughtUp(id)), ...invited.map(voterIdOf)];

  // Those that are going keep the seats that nobody has taken yet, the living before the dead.
  let going = seats.voters.filter((id) => !staying.includes(id));
  going.sort((a, b) => Number(isDead(a)) - Number(isDead(b)) || selfFirst(a, b));
  going = going.slice(0, size - staying.length - promoted.length);
  let voters = [...staying, ...promoted, ...going];
  const hasLiveMajority = (ids: readonly string[]) =>
    2 * ids.filter((id) => !isDead(id)).length > ids.length;
  // A change that cannot be committed would stay joint, and so stand in the way of a takeover.
  if (!hasLiveMajority(seats.voters)) return undefined;
  // A successor that has the log is a moment away, and one change then does the work of two.
  if (!participantsOf(learners).some(isFollowing))
    voters = voters.filter((id) => !crashed.includes(id));
  const givesUp = (id: string) => isClosing(id) && !hasDisk(id);
  if (learners.length === 0 && voters.some(givesUp)) {
    const rest = voters.filter((id) => !givesUp(id));
    // A dead voter with no disk never returns, so it must not be what the rest would wait for.
    const living = rest.filter((id) => !isDead(id) || hasDisk(id));
    voters = [rest, living, [...living, self]].find(hasLiveMajority) ?? voters;
  }
  const isSame = haveSameIds(voters, seats.voters) && haveSameIds(learners, seats.learners);
  return isSame || voters.length === 0 ? undefined : { voters: [...new Set(voters)], learners };
}

/**
 * Whether a member that is closing has nothing left to do for the group. `isLost` is whether it has
 * lacked a majority for longer than statuses can be out of step.
 */
export function mayGo({ voterId, log }: Status, roster: Roster, isLost: boolean): boolean {
  const leader = roster.leader && roster.byVoterId(roster.leader.voterId)?.status.log;
  const committed = leader?.committed ?? roster.seats;
  const pending = [leader?.latest, log?.latest].filter(
    (it) => it && it.index > committed.index,
  ) as Seats[];
  if (![committed, ...pending].some((seats) => membersOf(seats).includes(voterId))) return true;
  if (!leader)
    return isLost || (hasDisk(voterId) && roster.members.every((it) => it.status.isClosing));
  const { latest } = leader;
  if (!hasDisk(voterId) || !isVoter(latest, voterId) || isJoint(latest) || pending.length > 0)
    return false;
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
