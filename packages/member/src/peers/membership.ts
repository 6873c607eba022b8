import type { Membership } from '@uncorded/links';
import type { Swim } from '@uncorded/swim';

/** SWIM's list rides in each hello, so one link tells a newcomer of every member. */
export function membershipOf(swim: Swim): Membership {
  return {
    id: swim.self.id,
    exportMembers: (onlyFor) => swim.exportMembers({ onlyFor }),
    importMembers(members, senderId) {
      const refusedBefore = swim.stats().membersRefused;
      swim.importMembers(members);
      if (swim.stats().membersRefused === refusedBefore) return true;
      return swim.members().some(({ id }) => id === senderId);
    },
  };
}
