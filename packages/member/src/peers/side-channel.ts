import type { Swim } from '@uncorded/swim';
import type { MemberContext } from '../context.js';
import type { LinkTable } from '../links/link-table.js';

/** Loss or a pause sends a probe over a link now and then. A firewall does so every time. */
const FALLBACKS_BEFORE_WARNING = 5;
const FALLBACKS_OF_A_BLOCKED_PEER = 2;

/** Fallbacks with no long gap between them. */
interface Streak {
  readonly length: number;
  readonly lastProbe: number;
}

/** Lets SWIM send over links where datagrams get no answer, and says so once. */
export class SideChannel {
  readonly #swim: Swim;
  readonly #links: LinkTable;
  readonly #byPeer = new Map<string, Streak>();
  #overall: Streak | undefined;
  #hasWarned = false;

  constructor({ log }: MemberContext, swim: Swim, links: LinkTable) {
    this.#swim = swim;
    this.#links = links;
    swim.useSideChannel({
      send: (id, bytes) => links.sendSwimPacket(id, bytes),
      onFallback: (id) => {
        if (links.has(id)) this.#byPeer.set(id, this.#extended(this.#byPeer.get(id)));
        this.#overall = this.#extended(this.#overall);
        if (this.#hasWarned || this.#overall.length < FALLBACKS_BEFORE_WARNING) return;
        this.#hasWarned = true;
        const peerAddress = swim.members().find((member) => member.id === id)?.address;
        log.warn(
          { member: id, peerAddress, address: swim.self.address },
          "UDP seems blocked, so probes go over links. Open each member's port for UDP as well as TCP, in both directions.",
        );
      },
    });
  }

  carriesProbesOf(id: string): boolean {
    return this.#lengthOf(this.#byPeer.get(id)) >= FALLBACKS_OF_A_BLOCKED_PEER;
  }

  linkClosed(id: string): void {
    this.#byPeer.delete(id);
  }

  #extended(streak: Streak | undefined): Streak {
    return { length: this.#lengthOf(streak) + 1, lastProbe: this.#swim.stats().probes };
  }

  /** Each peer is probed again within two passes through the shuffled list. */
  #lengthOf(streak: Streak | undefined): number {
    if (!streak) return 0;
    return this.#swim.stats().probes - streak.lastProbe <= 2 * this.#links.size ? streak.length : 0;
  }
}
