import { type Finding, fault, warning } from '../findings.js';
import { type Evidence, seconds } from '../observation.js';

/** An election is no finding: it ends by itself, and calls wait for it. */
export function* quorum({ id, atomic, peers, suspects, nameOf }: Evidence): Generator<Finding> {
  if (!atomic) return;
  const { state, group, size, seats, voters } = atomic;
  const both = (other: string) => [nameOf(id), nameOf(other)].sort().join(' and ');
  for (const other of atomic.inOtherGroups) {
    yield fault('RIVAL_GROUP', [id, other], `${both(other)} are in different groups of voters.`);
  }
  for (const other of atomic.disagreeing) {
    yield warning('VOTERS_DIFFER', [id, other], `${both(other)} differ in their "voters" option.`);
  }
  if (atomic.leaseWaitMs) {
    const message = `Leases from before a recovery, or from another group, may still be in use. They are refused for up to ${seconds(atomic.leaseWaitMs)} more.`;
    yield warning('LEASES_WAITED_OUT', [], message);
  }
  // One voter with no peer is a single process, whose owner expects nothing to outlive it.
  const isSingle = size === 1 && peers.length === 0;
  // The group counts a silent voter until its link closes, which takes some seconds more.
  const reached = voters.filter((it) => !suspects.has(it)).length;
  const isShortWithout = (lost: number) => reached < voters.length && reached - lost <= seats / 2;
  if (state === 'lost' || isShortWithout(0)) {
    const message = `${nameOf(id)} has no majority: it reaches ${reached} of ${seats} voters, so its atomic calls fail.`;
    yield fault('QUORUM_LOST', [id], message);
  } else if (group === undefined) {
    const message = `${nameOf(id)} waits for a group of ${size} to be founded, so its atomic calls fail.`;
    yield fault('QUORUM_WAITING', [id], message);
  } else if ((atomic.isOneCrashFromLost && !isSingle) || isShortWithout(1)) {
    const message = `One more crash would stop the atomic tier. Voters within reach: ${reached} of ${Math.max(size, seats)}.`;
    yield warning('QUORUM_AT_RISK', [], message);
  }
}
