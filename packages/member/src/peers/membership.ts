import type { Membership } from '@uncorded/links';
import type { Swim } from '@uncorded/swim';

/**
 * SWIM's list rides in a first hello, so one link tells a newcomer of every member. In every hello it
 * would cost a cluster the cube of its size. A member that is not ready sends it all the same: its
 * peer may have to wait for each member on it.
 */
export function membershipOf(swim: Swim, isReady: () => boolean): Membership {
  return {
    id: swim.self.id,
    exportMembers: (acquaintance) => swim.exportMembers(isReady() ? { onlyFor: acquaintance } : {}),
    importMembers(members, senderId) {
      const refusedBefore = swim.stats().membersRefused;
      swim.importMembers(members);
      if (swim.stats().membersRefused === refusedBefore) return true;
      return swim.members().some(({ id }) => id === senderId);
    },
  };
}
