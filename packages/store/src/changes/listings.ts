import type { Clock, Timer } from '@uncorded/transport';
import type { ReplicaReads } from '../replica/replica-reads.js';
import { inSlices } from '../slices.js';
import { SegmentedMap } from './segmented-map.js';
import { SortedKeys } from './sorted-keys.js';

/** A few milliseconds of work. */
const KEYS_PER_SLICE = 2000;
const IDLE_MS = 5 * 60_000;

/** One collection's keys in order, from the moment that `sorting` resolves. */
class Listing {
  readonly keys = new SortedKeys();
  readonly sorting: Promise<void>;
  idleTimer: Timer | undefined;
  /** Whether each key that changed before the set was filled now shows. */
  readonly #backlog = new SegmentedMap<boolean>();
  #isFilled = false;

  constructor(replica: ReplicaReads, collection: string, clock: Clock) {
    this.sorting = inSlices(this.#steps(replica, collection), KEYS_PER_SLICE, clock, () => {});
  }

  get isSorted(): boolean {
    return this.#isFilled && this.#backlog.size === 0;
  }

  keyChanged(key: string, isShown: boolean): void {
    if (this.#isFilled) {
      if (this.#backlog.size > 0) this.#backlog.delete(key);
      this.keys.put(key, isShown);
    } else {
      this.#backlog.set(key, isShown);
    }
  }

  *#steps(replica: ReplicaReads, collection: string): Generator<void, void> {
    // Keys that come later are in the backlog, so fast writers cannot keep this running.
    const held = firstOf(replica.heldKeys(collection), replica.recordCount);
    yield* this.keys.fill(held, (key) => replica.isShown(collection, key));
    this.#isFilled = true;
    for (const key of this.#backlog.keys()) yield this.keyChanged(key, this.#backlog.get(key)!);
  }
}

function* firstOf<T>(items: Iterable<T>, count: number): Generator<T, void> {
  let remaining = count;
  for (const item of items) {
    yield item;
    if (--remaining === 0) return;
  }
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
    const listing =
      this.#byCollection.get(collection) ?? new Listing(replica, collection, this.#clock);
    this.#byCollection.set(collection, listing);
    listing.idleTimer?.cancel();
    listing.idleTimer = this.#clock.after(IDLE_MS, () => this.#byCollection.delete(collection));
    await listing.sorting;
    return listing.keys;
  }

  /** Only if somebody has paged through the collection lately. */
  sortedKeysOf(collection: string): SortedKeys | undefined {
    const listing = this.#byCollection.get(collection);
    return listing?.isSorted ? listing.keys : undefined;
  }

  keyChanged(collection: string, key: string, isShown: boolean): void {
    if (this.#byCollection.size > 0) this.#byCollection.get(collection)?.keyChanged(key, isShown);
  }

  close(): void {
    for (const { idleTimer } of this.#byCollection.values()) idleTimer?.cancel();
  }
}
