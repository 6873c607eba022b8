import type { Channel, Receiver, Sender } from '@uncorded/links';
import type { Swim } from '@uncorded/swim';
import type { MemberContext } from '../context.js';
import { channelNumbers } from './numbers.js';

/** Loss or a pause sends a probe over a link now and then. A firewall does so every time. */
const FALLBACKS_BEFORE_WARNING = 5;
const FALLBACKS_OF_A_BLOCKED_PEER = 2;

/** Fallbacks with no long gap between them. */
interface Streak {
  readonly length: number;
  readonly lastProbe: number;
}

/** Lets SWIM send over links where datagrams get no answer, and says so once. */
export class SwimChannel implements Channel {
  readonly number = channelNumbers.swim;
  /** Far more than any datagram. */
  readonly maxFrameBytes = 1024 * 1024;
  readonly #swim: Swim;
  readonly #senders = new Map<string, Sender>();
  readonly #byPeer = new Map<string, Streak>();
  #overall: Streak | undefined;
  #hasWarned = false;

  constructor({ log }: MemberContext, swim: Swim) {
    this.#swim = swim;
    swim.useSideChannel({
      send: (id, bytes) => {
        this.#senders.get(id)?.sendOrDrop(bytes);
        return this.#senders.has(id);
      },
      onFallback: (id) => {
        if (this.#senders.has(id)) this.#byPeer.set(id, this.#extended(this.#byPeer.get(id)));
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

  open(sender: Sender): Receiver {
    const { id } = sender.peer;
    this.#senders.set(id, sender);
    return {
      receive: (packet) => this.#swim.receiveFromSideChannel(id, packet),
      close: () => {
        this.#senders.delete(id);
        this.#byPeer.delete(id);
      },
    };
  }

  #extended(streak: Streak | undefined): Streak {
    return { length: this.#lengthOf(streak) + 1, lastProbe: this.#swim.stats().probes };
  }

  /** Each peer is probed again within two passes through the shuffled list. */
  #lengthOf(streak: Streak | undefined): number {
    if (!streak) return 0;
    return this.#swim.stats().probes - streak.lastProbe <= 2 * this.#senders.size
      ? streak.length
      : 0;
  }
}
