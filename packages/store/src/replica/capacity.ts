import type { DotCore } from '@uncorded/crdt';
import { type Bytes, type Key, MARKER } from '@uncorded/crdt/internal';
import { StoreError } from '../error.js';
import { roomError, type StoreLimits } from '../limits.js';
import { nameOf } from './collection-id.js';
import type { StoredRecord } from './records.js';
import type { ReplicaReads } from './replica-reads.js';
import type { Sweeper } from './sweeper.js';
import { bytesOf, type Gauge, type Usage } from './usage.js';

/** The share of each limit that is kept for session maps, so that a full map stops no login. */
const RESERVE = 0.1;
/** The share of a limit that markers may add once it is reached, so that a full store stops no logout. */
const MARGIN_FOR_MARKERS = 0.1;
/** Past this multiple of `maxHeapBytes`, nothing more is put on the heap that can be done without. */
const MAX_OVERDRAFT = 1.5;

const LIMITS = ['maxBytes', 'maxHeapBytes'] as const;
export type Limit = (typeof LIMITS)[number];

/** What a write adds towards each limit. */
type Need = Record<Limit, number> & { readonly reserveShare: number };

const LEAST_NEED: Need = {
  maxBytes: bytesOf('', MARKER),
  maxHeapBytes: 1,
  reserveShare: 0,
};

export interface CapacityOptions {
  readonly core: DotCore<Bytes>;
  readonly sweeper: Sweeper;
  readonly usage: Usage;
  readonly limits: StoreLimits;
}

/** A replica, for the parts that keep something of their own on the heap. */
export type MeteredReplica = ReplicaReads & { readonly usage: Usage; readonly capacity: Capacity };

/** Refuses local writes to a full store. What peers send is always taken, or members would diverge. */
export class Capacity {
  /** That of the last refused write, until there is room for it. */
  #refused = LEAST_NEED;
  #keepsReserve = false;
  /** How much of their margin markers have used since one last fitted without it. */
  #markerShare = 0;
  readonly #options: CapacityOptions;

  constructor(options: CapacityOptions) {
    this.#options = options;
  }

  /** There is no room for the last write that was refused, or for any. */
  get isFull(): boolean {
    const need = this.#refused;
    return LIMITS.some((it) => need[it] > this.freeBytes(it, need.reserveShare));
  }

  /** With what would give way. */
  freeBytes(limit: Limit, reserveShare: number): number {
    return this.#room(limit, reserveShare) + this.#gauge(limit).spare;
  }

  /** The share that is in use of the limit that is nearer, without what would give way. */
  get fullness(): number {
    const shareOf = (limit: Limit) => {
      const { total, spare } = this.#gauge(limit);
      return (total - spare) / this.#options.limits[limit];
    };
    return Math.max(...LIMITS.map(shareOf));
  }

  get isHeapOverdrawn(): boolean {
    const { usage, limits } = this.#options;
    return usage.heap.total > limits.maxHeapBytes * MAX_OVERDRAFT;
  }

  /** Peers have sent more than this member would have taken from its own callers. */
  get isOver(): boolean {
    return this.#room('maxBytes', 0) < 0 || this.#room('maxHeapBytes', 0) < 0;
  }

  get unusedHeapBytes(): number {
    return this.#room('maxHeapBytes', 0);
  }

  /** For a write that can be done without. A "no" does not make the store count as full. */
  hasRoomFor(key: string, value: Bytes, extraHeapBytes: number): boolean {
    return !this.#limitInTheWayOf(this.#needOf(key, value, extraHeapBytes));
  }

  /** Whether there would be, once all has given way that can. */
  canMakeRoomFor(key: string, value: Bytes, extraHeapBytes: number): boolean {
    const need = this.#needOf(key, value, extraHeapBytes);
    return LIMITS.every((it) => need[it] <= this.freeBytes(it, 0));
  }

  /** Caches are counted apart, so that they never take the place of another collection. */
  takesCollection(collection: string): boolean {
    const { core, sweeper, usage, limits } = this.#options;
    if (core.collectionCount < limits.maxCollections || core.hasCollection(collection)) return true;
    sweeper.sweep();
    const isCache = usage.isCache(collection);
    const rivals = core.collections().filter((it) => usage.isCache(it) === isCache);
    return rivals.filter((it) => core.hasUnhidden(it)).length < limits.maxCollections;
  }

  checkCollection(collection: string): void {
    if (this.takesCollection(collection)) return;
    throw roomError(this.#options.limits.maxCollections, 'maxCollections');
  }

  /** A store with no session map, here or among its records, keeps nothing back. */
  keepReserve(): void {
    this.#keepsReserve = true;
  }

  roomWasMade(): void {
    if (this.#refused !== LEAST_NEED && !this.isFull) this.#refused = LEAST_NEED;
  }

  /** `promisedBytes` are those of writes that have passed this check, and are not made yet. */
  refusalOf(
    collection: string,
    key: Key,
    value: StoredRecord['value'],
    promisedBytes: number,
  ): StoreError | undefined {
    const { core, sweeper, usage, limits } = this.#options;
    if (!this.takesCollection(collection))
      return roomError(limits.maxCollections, 'maxCollections');
    const need: Need = {
      maxBytes: bytesOf(key, value) + promisedBytes,
      maxHeapBytes: usage.heapBytesOf(key, value),
      reserveShare: usage.reserveShareOf(collection),
    };
    if (!this.#limitInTheWayOf(need)) {
      if (value === MARKER) this.#markerShare = 0;
      return undefined;
    }
    if (value === MARKER && this.#markerShare < MARGIN_FOR_MARKERS) {
      this.#markerShare += Math.max(...LIMITS.map((it) => need[it] / limits[it]));
      return undefined;
    }
    sweeper.sweep();
    const shown = core.shown(collection, key);
    if (shown) {
      need.maxBytes -= bytesOf(key, shown.value);
      need.maxHeapBytes -= usage.heapBytesOf(key, shown.value);
    }
    const limit = this.#limitInTheWayOf(need);
    return limit && this.#refuse(need, limit);
  }

  #needOf(key: string, value: Bytes, extraHeapBytes: number): Need {
    const maxHeapBytes = this.#options.usage.heapBytesOf(key, value) + extraHeapBytes;
    return { maxBytes: bytesOf(key, value), maxHeapBytes, reserveShare: 0 };
  }

  #limitInTheWayOf(need: Need): Limit | undefined {
    const { usage, limits } = this.#options;
    if (need.maxBytes > Math.max(0, this.#room('maxBytes', need.reserveShare))) return 'maxBytes';
    // Then even a write that replaces one as large takes more heap, since it thins a page out.
    const isThinnedOut = usage.slackBytes > limits.maxHeapBytes * MAX_OVERDRAFT;
    const isOver = need.maxHeapBytes > Math.max(0, this.#room('maxHeapBytes', need.reserveShare));
    return isOver || isThinnedOut ? 'maxHeapBytes' : undefined;
  }

  #room(limit: Limit, reserveShare: number): number {
    const { total, reserved } = this.#gauge(limit);
    const max = this.#options.limits[limit];
    if (max === Infinity) return max;
    const maxForOthers = this.#keepsBack(limit) ? max * (1 - RESERVE) : max;
    if (reserveShare < 1) return maxForOthers + (max - maxForOthers) * reserveShare - total;
    // Peers may have filled other collections past their part. The reserve is there all the same.
    return max - reserved - Math.min(total - reserved, maxForOthers);
  }

  #keepsBack(limit: Limit): boolean {
    return this.#keepsReserve || this.#gauge(limit).reserved > 0;
  }

  #gauge(limit: Limit): Gauge {
    return limit === 'maxBytes' ? this.#options.usage.memory : this.#options.usage.heap;
  }

  #refuse(need: Need, limit: Limit): StoreError {
    const { usage, limits } = this.#options;
    // One outsize write does not make a store full that is half empty.
    for (const it of LIMITS) need[it] = Math.min(need[it], limits[it] / 2);
    this.#refused = need;
    const { total } = this.#gauge(limit);
    const measure = limit === 'maxBytes' ? 'bytes' : 'heapBytes';
    const largest = usage.largestBy(measure);
    const isHeap = limit === 'maxHeapBytes';
    const isKeptBack = need.reserveShare < 1 && this.#keepsBack(limit);
    const sentences = [
      isHeap ? `This process holds ${total} bytes on its heap,` : `The store holds ${total} bytes,`,
      `and its limit is ${limits[limit]}${isKeptBack ? ', of which a tenth is kept for session maps' : ''}.`,
      largest &&
        `The largest collection is ${JSON.stringify(nameOf(largest.id))}, with ${largest[measure]}.`,
      `Remove something, or raise limits.${limit}, whose default follows`,
      isHeap ? '--max-old-space-size.' : "the machine's or the container's memory.",
    ];
    return new StoreError('STORE_FULL', sentences.filter(Boolean).join(' '));
  }
}
