import type { Timer } from '@uncorded/transport';
import type { Context } from './context.js';
import type { Membership } from './membership.js';
import type { Outbox } from './outbox.js';

/** Sends news to a few members at once, and again at intervals until the queue is empty. */
export class Gossiper {
  readonly #context: Context;
  readonly #membership: Membership;
  readonly #outbox: Outbox;
  #timer: Timer | undefined;

  constructor(context: Context, membership: Membership, outbox: Outbox) {
    this.#context = context;
    this.#membership = membership;
    this.#outbox = outbox;
  }

  /** Changes made in one turn of the event loop share their packets. */
  wake(): void {
    this.#timer ??= this.#context.clock.after(0, () => this.#gossip());
  }

  stop(): void {
    this.#timer?.cancel();
    this.#timer = undefined;
  }

  #gossip(): void {
    const { clock, tuning } = this.#context;
    const { table, news } = this.#membership;
    this.#timer = undefined;
    // A member that was cut off must not come back with the news that all the others died.
    if (table.peers.size === 0) news.clear();
    if (news.size === 0) return;
    this.#timer = clock.after(tuning.gossipIntervalMs, () => this.#gossip());
    for (const peer of table.peers.pick(tuning.gossipFanout)) {
      if (news.size > 0) this.#outbox.send(peer.address, { withNews: true });
    }
  }
}
