import type { Logger } from '@uncorded/log';
import { ThrottledLog } from '@uncorded/log';
import type { Store } from '@uncorded/store';
import { systemClock } from '@uncorded/transport';
import { Follower } from './follower.js';

/** The peers that run the original Uncorded, by `host:port`. */
export class OriginalPeers {
  readonly #followers = new Map<string, Follower>();
  readonly #store: Store;
  readonly #log: ThrottledLog;

  constructor({ store, log }: { store: Store; log: Logger }) {
    this.#store = store;
    this.#log = new ThrottledLog(log, systemClock);
  }

  /**
   * Resolves once the peer's first line is imported. From then on it is followed until `unfollow`.
   * Rejects if that attempt finds no original, or is cut short.
   */
  async follow(address: string): Promise<void> {
    const follower = this.#followers.get(address) ?? new Follower(address, this.#store, this.#log);
    this.#followers.set(address, follower);
    try {
      await follower.started;
    } catch (error) {
      if (this.#followers.get(address) === follower) this.#followers.delete(address);
      throw error;
    }
  }

  unfollow(address: string): void {
    this.#followers.get(address)?.stop();
    this.#followers.delete(address);
  }
}
