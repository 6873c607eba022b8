import type { Timer } from '@uncorded/transport';
import type { Broadcasts } from './broadcasts.js';
import type { Context } from './context.js';
import type { Membership } from './membership.js';
import type { Outbox } from './outbox.js';

/** Sends news to a few members at once, and again at intervals until the queue is empty. */
export class Gossiper {
  readonly #context: Context;
  readonly #membership: Membership;
  readonly #broadcasts: Broadcasts;
  readonly #outbox: Outbox;
  #timer: Timer | undefined;

  constructor(context: Context, membership: Membership, broadcasts: Broadcasts, outbox: Outbox) {
    this.#context = context;
    this.#membership = membership;
    this.#broadcasts = broadcasts;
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
    if (table.peers.size === 0) {
      news.clear();
      this.#broadcasts.clearQueues();
    }
    const hasNews = () => news.size + this.#broadcasts.size > 0;
    if (!hasNews()) return;
    this.#timer = clock.after(tuning.gossipIntervalMs, () => this.#gossip());
    for (const peer of table.peers.pick(tuning.gossipFanout)) {
      if (hasNews()) this.#outbox.send(peer, { withNews: true });
    }
  }
}
