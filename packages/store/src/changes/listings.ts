import { bisect } from '@uncorded/crdt/internal';
import { type Clock, Pacer, type Timer } from '@uncorded/transport';
import { textBytes } from '../heap.js';
import type { MeteredReplica } from '../replica/capacity.js';
import type { StoredRecord } from '../replica/records.js';
import { SegmentedMap } from './segmented-map.js';
import { SortedKeys } from './sorted-keys.js';

/** A few milliseconds of work. */
const KEYS_PER_SLICE = 2000;
const IDLE_MS = 5 * 60_000;
/** A string's header, and its place in a chunk. */
const KEY_OVERHEAD_BYTES = 48;

const bytesOf = (key: string) => textBytes(key) + KEY_OVERHEAD_BYTES;

/** One collection's keys in order, from the moment that `sorting` resolves. */
class Listing {
  /** Unset once it has been dropped. */
  keys: SortedKeys | undefined = new SortedKeys();
  readonly sorting: Promise<void>;
  idleTimer: Timer | undefined;
  readonly #replica: MeteredReplica;
  readonly #collection: string;
  /** Whether each key that changed before the set was filled now shows. */
  #backlog = new SegmentedMap<boolean>();
  #isFilled = false;
  #heapBytes = 0;

  constructor(replica: MeteredReplica, collection: string, clock: Clock) {
    this.#replica = replica;
    this.#collection = collection;
    this.sorting = new Pacer(clock, KEYS_PER_SLICE).each(this.#steps(this.keys!));
  }

  get isSorted(): boolean {
    return this.#isFilled && this.#backlog.size === 0;
  }

  keyChanged(key: string, isShown: boolean): void {
    if (!this.keys) return;
    if (!this.#isFilled) {
      const { size } = this.#backlog;
      if (this.#backlog.set(key, isShown).size > size) this.#count(bytesOf(key));
      return;
    }
    const wasWaiting = this.#backlog.size > 0 && this.#backlog.delete(key);
    const added = this.keys.put(key, isShown) ? (isShown ? 1 : -1) : 0;
    this.#count((added - Number(wasWaiting)) * bytesOf(key));
  }

  /** Returns whether that freed anything. */
  drop(): boolean {
    const heapBytes = this.#heapBytes;
    this.#replica.usage.addHeap(this.#collection, -heapBytes);
    this.#heapBytes = 0;
    this.#backlog = new SegmentedMap();
    this.keys = undefined;
    return heapBytes > 0;
  }

  #count(heapBytes: number): void {
    this.#heapBytes += heapBytes;
    this.#replica.usage.addHeap(this.#collection, heapBytes);
    if (this.#replica.capacity.isHeapOverdrawn) this.drop();
  }

  *#steps(keys: SortedKeys): Generator<void, void> {
    const isWanted = (key: string) => {
      const isShown = this.#replica.isShown(this.#collection, key);
      if (isShown && this.keys) this.#count(bytesOf(key));
      return isShown;
    };
    // Keys that come later are in the backlog.
    for (const step of keys.fill(presentKeys(this.#replica, this.#collection), isWanted)) {
      if (!this.keys) return;
      yield step;
    }
    this.#isFilled = true;
    for (const key of this.#backlog.keys()) yield this.keyChanged(key, this.#backlog.get(key)!);
  }
}

/** No more than there are now, so that fast writers cannot keep a walk running. */
function* presentKeys(replica: MeteredReplica, collection: string): Generator<string, void> {
  let remaining = replica.dots.recordCount;
  for (const key of replica.heldKeys(collection)) {
    yield key;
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

  /** Where the heap has no room for all in order, it walks them, and gives just `count` from `first` on. */
  async keysOf(
    replica: MeteredReplica,
    collection: string,
    { first, count }: { first: string; count: number },
  ): Promise<SortedKeys | string[]> {
    if (!replica.dots.hasCollection(collection)) return [];
    const last = this.#byCollection.get(collection);
    const listing = last?.keys ? last : new Listing(replica, collection, this.#clock);
    this.#byCollection.set(collection, listing);
    last?.idleTimer?.cancel();
    listing.idleTimer = this.#clock.after(IDLE_MS, () => {
      listing.drop();
      this.#byCollection.delete(collection);
    });
    await listing.sorting;
    return listing.keys ?? this.#scan(replica, collection, first, count);
  }

  /** Only if somebody has paged through the collection lately. */
  sortedKeysOf(collection: string): SortedKeys | undefined {
    const listing = this.#byCollection.get(collection);
    return listing?.isSorted ? listing.keys : undefined;
  }

  keyChanged(record: StoredRecord, isShown: boolean): void {
    if (this.#byCollection.size === 0) return;
    this.#byCollection.get(record.collection)?.keyChanged(record.key, isShown);
  }

  /** They only save time, so they give way to a write. Returns whether that freed anything. */
  dropOne(): boolean {
    for (const listing of this.#byCollection.values()) if (listing.drop()) return true;
    return false;
  }

  close(): void {
    for (const { idleTimer } of this.#byCollection.values()) idleTimer?.cancel();
  }

  async #scan(replica: MeteredReplica, collection: string, first: string, count: number) {
    const least: string[] = [];
    await new Pacer(this.#clock, KEYS_PER_SLICE).each(presentKeys(replica, collection), (key) => {
      if (key < first || (least.length === count && key > least.at(-1)!)) return;
      const rank = bisect(least, (other) => other < key);
      if (least[rank] === key || !replica.read(collection, key)) return;
      least.splice(rank, 0, key);
      if (least.length > count) least.pop();
    });
    return least;
  }
}
