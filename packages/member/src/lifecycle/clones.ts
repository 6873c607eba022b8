import { UncordedError } from '@uncorded/error';
import type { MemberContext } from '../context.js';

/** A peer that is frozen or gone holds a restart up for no longer than this. */
const MEETING_TIMEOUT_MS = 1000;
const LOOK_EVERY_MS = 5;

/**
 * One peer's data is enough to be ready, but any other peer may run from a clone of this member's disk.
 * So a member whose disk may give it takes to grant, or a vote, first hears from them all.
 */
export function afterMeetingPeers(
  { clock, store, atomic, hasStorage }: MemberContext,
  livePeers: () => string[],
  then: () => void,
): void {
  const mayBeClone = hasStorage && (atomic !== undefined || store.stats().replicasOwned > 1);
  const endsAtMs = clock.monotonic() + (mayBeClone ? MEETING_TIMEOUT_MS : 0);
  const look = () => {
    const met = store.agreements().filter(({ agreedAgoMs }) => agreedAgoMs !== undefined);
    const hasMetAll = livePeers().every((id) => met.some((peer) => peer.id === id));
    if (hasMetAll || clock.monotonic() >= endsAtMs) then();
    else clock.after(LOOK_EVERY_MS, look);
  };
  look();
}

export function clonedError(memberId: string): UncordedError {
  return new UncordedError(
    'DATA_DIR_CLONED',
    `This member and the member ${memberId} run from clones of one data folder, so both could grant one take, or cast one vote. Stop one of them, delete its folder, and start it again.`,
  );
}
