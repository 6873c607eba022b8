import type { DotCore } from '@uncorded/crdt';
import {
  type Bytes,
  isInlineKey,
  isInlineValue,
  isRemnant,
  type Key,
  MARKER,
  PAGE_SIZE,
  rawKeyOf,
} from '@uncorded/crdt/internal';
import type { Clock } from '@uncorded/transport';
import { textBytes } from '../heap.js';
import { isSmallEntry } from '../storage/entries.js';
import type { RecordRules, StoredRecord } from './records.js';

/** What a record takes in memory beside its key and value: its times, the index, freed room. */
const RECORD_OVERHEAD_BYTES = 128;
/*
 * What lies on the heap: a page of records, a key that does not fit in its row, the objects that lead
 * to a long value, and an entry of the disk while it is stored or loaded. Each has a margin for
 * members that write at once.
 */
const PAGE_BYTES = 768;
const LONG_KEY_BYTES = 128;
const LONG_VALUE_BYTES = 512;
const DISK_ENTRY_BYTES = 1024;

type Value = StoredRecord['value'];

export const bytesOf = (key: Key, value: Value) =>
  key.length + (value === MARKER ? 0 : value.length) + RECORD_OVERHEAD_BYTES;

const keyHeapBytes = (key: Key) =>
  typeof key !== 'string' || isInlineKey(key) ? 0 : LONG_KEY_BYTES + textBytes(key);
const valueHeapBytes = (value: Value) =>
  value === MARKER || isInlineValue(value) ? 0 : LONG_VALUE_BYTES;

/** Bytes that are held against one limit. */
export class Gauge {
  total = 0;
  /** The part of collections that may use all of the reserve. */
  reserved = 0;
  /** The part of remnants and caches, which give way when room is short. */
  spare = 0;

  add(bytes: number, isReserved: boolean, isSpare: boolean): void {
    this.total += bytes;
    if (isReserved) this.reserved += bytes;
    if (isSpare) this.spare += bytes;
  }

  subtract({ total, reserved, spare }: Gauge): void {
    this.total -= total;
    this.reserved -= reserved;
    this.spare -= spare;
  }
}

/** Stores that share a clock share a process, and so a heap. A simulation gives each host its own. */
const heaps = new WeakMap<Clock, Gauge>();
const dropped = new FinalizationRegistry<{ heap: Gauge; own: Gauge }>(({ heap, own }) =>
  heap.subtract(own),
);

export interface CollectionUsage {
  readonly id: string;
  readonly hasReserve: boolean;
  readonly isCache: boolean;
  bytes: number;
  heapBytes: number;
}

export interface UsageOptions {
  readonly hasDisk: boolean;
  rulesOf(collection: string): RecordRules | undefined;
}

/** Estimates the memory that a store's data takes, and the part of it that is on the heap. */
export class Usage {
  readonly memory = new Gauge();
  /** Of all the open stores in this process. */
  heap: Gauge;
  /** The heap of pages beyond their records' shares. It grows as overwrites thin the pages out. */
  slackBytes = 0;
  readonly #ownHeap = new Gauge();
  readonly #byCollection = new Map<string, CollectionUsage>();
  readonly #core: DotCore<Bytes>;
  readonly #options: UsageOptions;
  readonly #pageBytes: number;

  constructor(core: DotCore<Bytes>, clock: Clock, options: UsageOptions) {
    this.#core = core;
    this.#options = options;
    this.#pageBytes = PAGE_BYTES + (options.hasDisk ? DISK_ENTRY_BYTES : 0);
    this.heap = heaps.get(clock) ?? new Gauge();
    heaps.set(clock, this.heap);
    dropped.register(this, { heap: this.heap, own: this.#ownHeap }, this);
  }

  isCache(collection: string): boolean {
    return this.#options.rulesOf(collection)?.isCache ?? false;
  }

  reserveShareOf(collection: string): number {
    return this.#options.rulesOf(collection)?.reserveShare ?? 0;
  }

  heapBytesOf(key: Key, value: Value): number {
    const isOwnEntry = this.#options.hasDisk && !isSmallEntry(key, value);
    const attachedBytes = keyHeapBytes(key) + valueHeapBytes(value);
    return this.#pageBytes / PAGE_SIZE + attachedBytes + (isOwnEntry ? DISK_ENTRY_BYTES : 0);
  }

  count(record: StoredRecord, change: number): void {
    const { collection, value } = record;
    const key = rawKeyOf(record);
    const heapBytes = change * this.heapBytesOf(key, value);
    this.#add(collection, change * bytesOf(key, value), heapBytes, isRemnant(record));
    const { pageCount, recordCount } = this.#core;
    const slackBytes = (pageCount - recordCount / PAGE_SIZE) * this.#pageBytes;
    this.#addToHeap(slackBytes - this.slackBytes, false, false);
    this.slackBytes = slackBytes;
  }

  /** For what is kept beside a collection's records, such as an index. */
  addHeap(collection: string, heapBytes: number): void {
    this.#add(collection, 0, heapBytes, false);
  }

  bytesIn(collection: string): number {
    return this.#byCollection.get(collection)?.bytes ?? 0;
  }

  largestBy(measure: 'bytes' | 'heapBytes'): CollectionUsage | undefined {
    let largest: CollectionUsage | undefined;
    for (const it of this.#byCollection.values()) {
      if (!largest || it[measure] > largest[measure]) largest = it;
    }
    return largest;
  }

  /** A closed store is about to be dropped, and must not take room from its successor. */
  close(): void {
    if (!dropped.unregister(this)) return;
    this.heap.subtract(this.#ownHeap);
    this.heap = Object.assign(new Gauge(), this.#ownHeap);
  }

  #add(id: string, bytes: number, heapBytes: number, isRemnant: boolean): void {
    let usage = this.#byCollection.get(id);
    if (!usage) {
      const isCache = this.isCache(id);
      usage = { id, hasReserve: this.reserveShareOf(id) === 1, isCache, bytes: 0, heapBytes: 0 };
      this.#byCollection.set(id, usage);
    }
    usage.bytes += bytes;
    usage.heapBytes += heapBytes;
    if (usage.heapBytes === 0) this.#byCollection.delete(id);
    const isSpare = isRemnant || usage.isCache;
    this.memory.add(bytes, usage.hasReserve, isSpare);
    this.#addToHeap(heapBytes, usage.hasReserve, isSpare);
  }

  #addToHeap(bytes: number, isReserved: boolean, isSpare: boolean): void {
    this.heap.add(bytes, isReserved, isSpare);
    this.#ownHeap.add(bytes, isReserved, isSpare);
  }
}
