import type { Position } from '@uncorded/raft';
import { isVoter } from '@uncorded/raft/internal';
import type { LogHolder } from '../log/log-holder.js';
import type { WallAnchor } from '../log/wall-anchor.js';
import type { Status } from '../wire/frames.js';

/** What a member tells its peers of its log. Each change is sent to all, so what changes often is left out. */
export function describeLog(
  { raft, state, catchUp, isWorking }: LogHolder,
  anchor: WallAnchor,
  caughtUpFor: Position | undefined,
): Status['log'] {
  const leader = isWorking ? raft.leader : undefined;
  const isTimeInDoubt = leader === undefined || anchor.isAhead;
  return {
    term: raft.term,
    leader,
    level: state.level,
    committed: raft.applied.seats,
    latest: raft.seats,
    last: leader === undefined ? raft.last : undefined,
    copied: catchUp.steps,
    estimate: isTimeInDoubt && isVoter(raft.seats, raft.id) ? anchor.estimate : undefined,
    caughtUpFor,
  };
}
