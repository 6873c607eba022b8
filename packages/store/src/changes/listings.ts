import { type Clock, inSlices, type Timer } from '@uncorded/transport';
import type { ReplicaReads } from '../replica/replica-reads.js';
import { SortedKeys } from './sorted-keys.js';

/** A few milliseconds of work. */
const KEYS_PER_SLICE = 4000;
const IDLE_MS = 5 * 60_000;

interface Listing {
  /** While the keys are being sorted: whether each that changed meanwhile now shows. */
  readonly changes: Map<string, boolean>;
  readonly sorting: Promise<SortedKeys>;
  sorted?: SortedKeys;
  idleTimer?: Timer;
}

/**
 * Keeps a collection's keys in order while somebody pages through it. So a page costs only its own
 * length, and writes to a collection that nobody lists pay nothing.
 */
export class Listings {
  readonly #byCollection = new Map<string, Listing>();
  readonly #clock: Clock;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  async keysOf(replica: ReplicaReads, collection: string): Promise<SortedKeys> {
    if (!replica.hasCollection(collection)) return new SortedKeys();
    const listing = this.#byCollection.get(collection) ?? this.#open(replica, collection);
    listing.idleTimer?.cancel();
    listing.idleTimer = this.#clock.after(IDLE_MS, () => this.#byCollection.delete(collection));
    return listing.sorting;
  }

  /** Only if somebody has paged through the collection lately. */
  sortedKeysOf(collection: string): SortedKeys | undefined {
    return this.#byCollection.get(collection)?.sorted;
  }

  keyChanged(collection: string, key: string, isShown: boolean): void {
    const listing = this.#byCollection.size > 0 && this.#byCollection.get(collection);
    if (!listing) return;
    if (listing.sorted) listing.sorted.put(key, isShown);
    else listing.changes.set(key, isShown);
  }

  close(): void {
    for (const { idleTimer } of this.#byCollection.values()) idleTimer?.cancel();
  }

  #open(replica: ReplicaReads, collection: string): Listing {
    const listing: Listing = {
      changes: new Map(),
      sorting: this.#sort(replica, collection).then((sorted) => {
        for (const [key, isShown] of listing.changes) sorted.put(key, isShown);
        listing.changes.clear();
        listing.sorted = sorted;
        return sorted;
      }),
    };
    this.#byCollection.set(collection, listing);
    return listing;
  }

  async #sort(replica: ReplicaReads, collection: string): Promise<SortedKeys> {
    const shown: string[] = [];
    const sorted = new SortedKeys();
    function* steps() {
      // Keys that come later are among the changes, so fast writers cannot keep this running.
      let remaining = replica.recordCount;
      for (const key of replica.heldKeys(collection)) {
        if (replica.isShown(collection, key)) shown.push(key);
        if (--remaining === 0) break;
        yield;
      }
      yield* sorted.fill(shown);
    }
    await inSlices(steps(), KEYS_PER_SLICE, this.#clock, () => {});
    return sorted;
  }
}
