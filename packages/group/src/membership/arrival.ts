import { isJoint } from '@uncorded/raft/internal';
import { FOLLOWING_LEVEL, levelOf } from '../wire/frames.js';
import type { Membership } from './membership.js';
import { wantedSize } from './seating.js';
import { isFollowing } from './spread.js';
import { hasDisk } from './voter-id.js';

/**
 * What a newcomer waits for, in words, before an old member may be killed.
 * `isMeeting` is while live peers are still to be linked, of which any may be a voter.
 */
export function obstacleToReady(
  { roster, holder, status, voterId, isLosing }: Membership,
  isMeeting: boolean,
): string | undefined {
  if (isLosing) return 'its move to the group that has beaten its own';
  // A group that seems lost or unfounded may live on among the peers that are still to be linked.
  if (!roster?.members.some((it) => it.status.hasMajority))
    return isMeeting ? 'a link to every member' : undefined;
  const self = roster.members[0]!;
  if (roster.isBehind(self) || holder?.isWorking === false || status.isClosing) return undefined;
  const leader = roster.leader && roster.byVoterId(roster.leader.voterId)?.status;
  if (!leader?.log) return 'a link to a leader';
  const { committed, latest } = leader.log;
  if (levelOf(leader) >= FOLLOWING_LEVEL && !isFollowing(self)) return 'the log';
  const isSame = latest.voters.every((id) => committed.voters.includes(id));
  if (isJoint(latest) || isJoint(committed) || !isSame) return 'a change of seats';

  const voters = latest.voters.map((id) => roster.byVoterId(id)?.status);
  const staying = voters.filter((it) => it && !it.isClosing);
  if (staying.length >= wantedSize(roster)) return undefined;
  if (!latest.voters.includes(voterId)) return 'a seat, or an answer from every voter';
  // With nobody to fill them, the seats are as full as they can be.
  const isFillable = roster.members.some(
    (it) => isFollowing(it) && !it.status.isClosing && !latest.voters.includes(it.status.voterId),
  );
  if (isFillable || voters.some((it) => it?.isClosing && !hasDisk(it.voterId)))
    return 'a change of seats';
  return isMeeting && voters.includes(undefined) ? 'an answer from every voter' : undefined;
}

/** For a voter: while newcomers copy the log, a number that changes as they get on. */
export function copyProgress(membership: Membership): number | undefined {
  const { roster } = membership;
  if (!roster?.hasMajority || !membership.isSeated) return undefined;
  const leader = roster.leader && roster.byVoterId(roster.leader.voterId)?.status;
  // A leader of level 1 sends the log only to those that it seats.
  const isSentToAll = !leader || levelOf(leader) >= FOLLOWING_LEVEL;
  const copying = membership
    .participants()
    .slice(1)
    .filter(({ status }) => levelOf(status) >= FOLLOWING_LEVEL && !status.isClosing)
    .filter(({ status }) => (status.group ?? roster.group).id === roster.group.id)
    .filter(({ status }) => isSentToAll || status.log?.leader !== undefined)
    .flatMap(({ status: { log } }) => (log ? (log.copied ?? []) : 0));
  return copying.length > 0 ? copying.reduce((sum, it) => sum + it) : undefined;
}
