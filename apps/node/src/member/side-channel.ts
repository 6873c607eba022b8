import type { Swim } from '@uncorded/swim';
import type { MemberContext } from './context.js';
import type { LinkTable } from './link-table.js';

/** Loss or a pause sends a probe over a link now and then. A firewall does so every time. */
const FALLBACKS_BEFORE_WARNING = 5;

/** Lets SWIM send over links where datagrams get no answer, and says so once. */
export function offerLinksToSwim({ log }: MemberContext, swim: Swim, links: LinkTable): void {
  let hasWarned = false;
  let streak = 0;
  let probesAtLastFallback = 0;
  swim.useSideChannel({
    send: (id, bytes) => links.sendSwimPacket(id, bytes),
    onFallback(id) {
      if (hasWarned) return;
      const { probes } = swim.stats();
      // Each peer is probed again within two passes through the shuffled list.
      streak = probes - probesAtLastFallback <= 2 * links.size ? streak + 1 : 1;
      probesAtLastFallback = probes;
      if (streak < FALLBACKS_BEFORE_WARNING) return;
      hasWarned = true;
      const peerAddress = swim.members().find((member) => member.id === id)?.address;
      log.warn(
        { member: id, peerAddress, address: swim.self.address },
        "UDP seems blocked, so probes go over links. Open each member's port for UDP as well as TCP, in both directions.",
      );
    },
  });
}
