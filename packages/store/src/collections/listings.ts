import type { DotCore } from '@uncorded/crdt';
import type { Clock, Timer } from '../environment.js';
import { SortedKeys } from './sorted-keys.js';

/** A few milliseconds of work. */
const KEYS_PER_SLICE = 2000;
const IDLE_MS = 5 * 60_000;

interface Listing {
  readonly keys: SortedKeys;
  readonly sorted: Promise<void>;
  idleTimer?: Timer;
}

/**
 * Keeps a collection's keys in order while somebody pages through it. So a page costs only its own
 * length, and writes to a collection that nobody lists pay nothing.
 */
export class Listings {
  readonly #byCollection = new Map<string, Listing>();
  readonly #core: DotCore<string>;
  readonly #clock: Clock;

  constructor(core: DotCore<string>, clock: Clock) {
    this.#core = core;
    this.#clock = clock;
  }

  async keysOf(collection: string): Promise<SortedKeys> {
    if (!this.#core.hasCollection(collection)) return new SortedKeys();
    let listing = this.#byCollection.get(collection);
    if (!listing) {
      const keys = new SortedKeys();
      listing = { keys, sorted: this.#sort(collection, keys) };
      this.#byCollection.set(collection, listing);
    }
    listing.idleTimer?.cancel();
    listing.idleTimer = this.#clock.after(IDLE_MS, () => this.#byCollection.delete(collection));
    await listing.sorted;
    return listing.keys;
  }

  keyChanged(collection: string, key: string, isShown: boolean): void {
    if (this.#byCollection.size === 0) return;
    const keys = this.#byCollection.get(collection)?.keys;
    if (isShown) keys?.add(key);
    else keys?.delete(key);
  }

  close(): void {
    for (const { idleTimer } of this.#byCollection.values()) idleTimer?.cancel();
  }

  async #sort(collection: string, keys: SortedKeys): Promise<void> {
    // Keys that come later are added by `keyChanged`, so fast writers cannot keep this running.
    let remaining = this.#core.recordCount;
    for (const key of this.#core.keys(collection)) {
      if (this.#core.shown(collection, key)) keys.add(key);
      if (--remaining === 0) return;
      if (remaining % KEYS_PER_SLICE === 0)
        await new Promise<void>((resolve) => this.#clock.soon(resolve));
    }
  }
}
