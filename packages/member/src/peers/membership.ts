import type { Membership } from '@uncorded/links';
import type { Swim } from '@uncorded/swim';

/**
 * SWIM's list rides in a first hello, so one link tells a newcomer of every member. In every hello it
 * would cost a cluster the cube of its size, so a known member gets it only while this one `sendsAll`.
 */
export function membershipOf(swim: Swim, sendsAll: () => boolean): Membership {
  return {
    id: swim.self.id,
    exportMembers: (acquaintance) =>
      swim.exportMembers(sendsAll() ? {} : { onlyFor: acquaintance }),
    importMembers(members, senderId) {
      const refusedBefore = swim.stats().membersRefused;
      swim.importMembers(members);
      if (swim.stats().membersRefused === refusedBefore) return true;
      return swim.members().some(({ id }) => id === senderId);
    },
  };
}
