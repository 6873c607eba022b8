import { type Bytes, type Expiry, expires, hasExpired, type Moment } from '@uncorded/crdt/internal';
import type { Clock } from '@uncorded/transport';
import { oncePerTurn } from '@uncorded/transport/internal';
import type { VisibleRecord } from '../replica/records.js';
import type { Replica } from '../replica/replica.js';
import { Copies, type Copy, copyOfEntry } from './copies.js';
import { Entries, type Entry, suspectsIn } from './entries.js';
import { EvictionOrder } from './eviction-order.js';
import { Markers } from './markers.js';
import {
  ENTRY,
  encodeEntry,
  FLOOR,
  type Header,
  headerOf,
  invalidationOf,
  KEY,
} from './records.js';
import { recordBytes } from './sizes.js';
import { hasSeen } from './stamps.js';
import { Suspects } from './suspects.js';

/** Records leave this share free, so that hot values stay decoded and a read never evicts. */
const COPIES_SHARE = 1 / 8;
const MARKERS_SHARE = 1 / 8;
/** About two milliseconds of work. */
const ENTRIES_PER_SLICE = 1024;

export interface ContentsContext {
  readonly replica: Replica;
  readonly clock: Clock;
  readonly defaultMaxBytes: number;
  /** This process, in markers. */
  writer(): number;
  /** Frees a little of the largest cache. Returns whether it could. */
  giveWay(): boolean;
  wasRead(collection: string, key: string): void;
  invalidated(collection: string): void;
}

/** One cache on one member. It follows the cache's records, and keeps them within their bound. */
export class CacheContents {
  readonly counters = { hits: 0, misses: 0, evictions: 0 };
  readonly markers: Markers;
  /** `undefined` while this member only holds the cache for others, who keep its bound. */
  #maxBytes: number | undefined;
  readonly #entries = new Entries();
  readonly #order = new EvictionOrder<Entry>();
  readonly #copies = new Copies();
  /** Entries that may be beaten, and are yet to be looked at. */
  readonly #suspects = new Suspects<Entry>();
  readonly #context: ContentsContext;
  readonly #tidySoon: () => void;
  #invalidationCount = 0;
  #countedHeapBytes = 0;

  constructor(
    readonly collection: string,
    context: ContentsContext,
  ) {
    this.markers = new Markers(context.replica, collection, context.writer());
    this.#context = context;
    this.#tidySoon = oncePerTurn(context.clock, () => this.tidy());
  }

  get bytes(): number {
    return this.#recordBytes + this.#copies.bytes;
  }

  /** With beaten entries that are not erased yet. */
  get size(): number {
    return this.#entries.size;
  }

  /** Without them. Until they are erased it looks at every entry, which is far quicker than erasing. */
  countCurrent(): number {
    if (this.#suspects.isEmpty) return this.size;
    return this.#order.count((entry) => this.#entries.isCurrent(entry));
  }

  bound(maxBytes: number): void {
    this.#maxBytes = maxBytes;
    this.#copies.shrinkTo(this.#roomForCopies);
    this.#countHeap();
    this.tidy();
  }

  /** What the key shows, or showed until `staleMs` ago. */
  read(key: string, staleMs = 0): Copy | undefined {
    let copy = this.#copies.get(key);
    if (copy?.checkedAt !== this.#invalidationCount) copy = this.#currentCopy(key, copy);
    if (!copy || (this.isStale(copy) && !this.#mayBeStale(copy, staleMs))) return undefined;
    if (this.#order.wasRead(copy.entry)) this.#context.wasRead(this.collection, copy.entry.key);
    return copy;
  }

  isStale(copy: Copy): boolean {
    return expires(copy) && hasExpired(copy, this.#context.replica.moment());
  }

  /** The expiry of what `read` would give. It decodes no value, and counts as no read. */
  peek(key: string): Expiry | undefined {
    const { replica } = this.#context;
    const contents = this.current(key) && replica.read(this.collection, ENTRY + key);
    if (!contents) return undefined;
    const [, , staleFor] = headerOf(contents.value)!;
    const { expiresAt, deadline } = contents;
    const expiry = { expiresAt: expiresAt - staleFor, deadline: deadline - staleFor };
    return hasExpired(expiry, replica.moment()) ? undefined : expiry;
  }

  /** The key's entry, expired or not, unless a marker beats it. */
  current(key: string): Entry | undefined {
    const entry = this.#entries.get(key);
    return entry && this.#entries.isCurrent(entry) ? entry : undefined;
  }

  /** Returns whether there was room. `beganAt` orders it among concurrent writes. */
  write(key: string, header: Header, encoded: Bytes, expiry: Expiry, beganAt: Moment): boolean {
    const { replica, defaultMaxBytes, giveWay } = this.#context;
    const record = { key: ENTRY + key, value: encodeEntry(header, encoded) };
    const heapBytes = this.#entries.heapBytesFor(key, header);
    const bytes = recordBytes(record) + heapBytes;
    this.#maxBytes ??= defaultMaxBytes;
    if (bytes > this.#maxRecordBytes - this.markers.bytes) return false;
    const { capacity } = replica;
    if (!capacity.takesCollection(this.collection)) return false;
    // Or one large value would empty every cache, and still not fit.
    if (!capacity.canMakeRoomFor(record.key, record.value, heapBytes)) return false;
    // If it is over its bound already, `tidy` mends that in slices.
    const maxBytes = Math.max(this.#maxRecordBytes, this.#recordBytes);
    const replacedBytes = () => this.#entries.get(key)?.bytes ?? 0;
    while (this.#recordBytes - replacedBytes() + bytes > maxBytes && this.#evict());
    while (!capacity.hasRoomFor(record.key, record.value, heapBytes)) if (!giveWay()) return false;
    const at = replica.moment();
    replica.writeChecked(this.collection, record.key, record.value, expiry, at, beganAt);
    return true;
  }

  /** `subject` is a letter of `records.ts`, and then the key or tag. */
  invalidate(subject: string): void {
    const { replica } = this.#context;
    replica.checkOpen();
    replica.capacity.checkCollection(this.collection);
    const maxBytes = Math.max(this.#maxRecordBytes, this.#recordBytes);
    this.markers.write(subject);
    if (subject[0] === KEY) replica.evict(this.collection, ENTRY + subject.slice(1));
    while ((this.#recordBytes > maxBytes || this.#hasTooManyMarkers) && this.#shrink());
  }

  peerHasRead(key: string): void {
    const entry = this.#entries.get(key);
    if (entry) this.#order.wasRead(entry);
  }

  /** Frees a little, for another collection. Returns whether it could. */
  giveWay(): boolean {
    if (this.#copies.bytes <= this.bytes * COPIES_SHARE) return this.#shrink();
    this.#copies.shrinkTo(this.#copies.bytes - 1);
    this.#countHeap();
    return true;
  }

  /** Erases a slice of what is beaten or over the bound, and goes on in the next turn. */
  tidy(): void {
    const { replica } = this.#context;
    if (replica.isClosed) return;
    if (replica.redos.isLoading) {
      replica.redos.add(this.#tidySoon);
      return;
    }
    for (let step = 0; step < ENTRIES_PER_SLICE; step++) {
      if (this.#checkSuspect()) continue;
      const isOver = this.#recordBytes > this.#maxRecordBytes || this.#hasTooManyMarkers;
      if (!(isOver && this.#shrink())) return;
    }
    this.#tidySoon();
  }

  /** These two run in the midst of a change, so they only take note. */
  recordCame(record: VisibleRecord): void {
    if (record.key[0] === ENTRY) this.#entryCame(record);
    else this.#markerCame(record);
    if (this.#recordBytes > this.#maxRecordBytes || this.#hasTooManyMarkers) this.#tidySoon();
    this.#copies.shrinkTo(this.#roomForCopies);
    this.#countHeap();
  }

  recordWent(record: VisibleRecord): void {
    if (record.key[0] === ENTRY) {
      const entry = this.#entries.get(record.key.slice(1));
      if (entry?.counter === record.counter && entry.replica === record.replica) {
        this.#forget(entry);
        this.#order.remember(entry);
      }
    } else {
      const invalidation = invalidationOf(record);
      if (invalidation) this.markers.removed(record, invalidation);
    }
    this.#countHeap();
  }

  get #recordBytes(): number {
    return this.#order.bytes + this.#entries.tagBytes + this.markers.bytes;
  }

  get #maxRecordBytes(): number {
    return (this.#maxBytes ?? Infinity) * (1 - COPIES_SHARE);
  }

  get #hasTooManyMarkers(): boolean {
    return this.markers.bytes > this.#maxMarkerBytes;
  }

  get #maxMarkerBytes(): number {
    return (this.#maxBytes ?? this.#context.defaultMaxBytes) * MARKERS_SHARE;
  }

  get #roomForCopies(): number {
    return (this.#maxBytes ?? this.#context.defaultMaxBytes) - this.#recordBytes;
  }

  #currentCopy(key: string, kept: Copy | undefined): Copy | undefined {
    const { replica } = this.#context;
    const entry = this.current(key);
    if (!entry) return undefined;
    if (kept) {
      kept.checkedAt = this.#invalidationCount;
      return kept;
    }
    const contents = replica.read(this.collection, ENTRY + key);
    if (!contents) return undefined;
    const copy = copyOfEntry(entry, contents, this.#invalidationCount);
    const roomOnHeap = this.#copies.bytes + replica.capacity.unusedHeapBytes;
    this.#copies.keep(copy, Math.min(this.#roomForCopies, roomOnHeap));
    this.#countHeap();
    return copy;
  }

  #mayBeStale({ entry, expiresAt, deadline }: Copy, staleMs: number): boolean {
    const { replica } = this.#context;
    const end = { expiresAt: expiresAt + staleMs, deadline: deadline + staleMs };
    return !hasExpired(end, replica.moment()) && !!replica.read(this.collection, ENTRY + entry.key);
  }

  /** A key holds one record, so this one has beaten any other, which is about to go. */
  #entryCame(record: VisibleRecord): void {
    const header = headerOf(record.value);
    const replaced = this.#entries.get(record.key.slice(1));
    if (replaced) this.#forget(replaced);
    const entry = this.#entries.add(record, header ?? [[0], [], 0]);
    this.#order.add(entry, replaced?.readInRound !== undefined);
    if (!header || this.markers.beat(entry.seen, entry.key, header[1])) this.#beat(entry);
  }

  #markerCame(record: VisibleRecord): void {
    const invalidation = invalidationOf(record);
    if (!invalidation) return;
    this.#context.invalidated(this.collection);
    if (!this.markers.added(record, invalidation)) return;
    const { subject, writer, stamp } = invalidation;
    if (subject[0] === KEY) {
      const entry = this.#entries.get(subject.slice(1));
      if (entry && !hasSeen(entry.seen, writer, stamp)) this.#beat(entry);
      return;
    }
    this.#invalidationCount++;
    const tag = subject === FLOOR ? undefined : subject.slice(1);
    const group = this.#entries.invalidate(tag, writer, stamp);
    if (group) this.#suspect(group, () => suspectsIn(group));
  }

  #beat(entry: Entry): void {
    entry.isBeaten = true;
    this.#copies.drop(entry.key);
    this.#suspect(entry, () => [entry].values());
  }

  #suspect(source: object, entries: () => Iterator<Entry>): void {
    this.#suspects.add(source, entries);
    this.#tidySoon();
  }

  /** Returns whether there was one. Every member finds the beaten for itself, so nothing is pushed. */
  #checkSuspect(): boolean {
    const entry = this.#suspects.next();
    if (entry && !this.current(entry.key))
      this.#context.replica.expire(this.collection, ENTRY + entry.key);
    return entry !== undefined;
  }

  #shrink(): boolean {
    const dropMarkers = () => this.markers.dropOldest(this.#maxMarkerBytes * MARKERS_SHARE);
    return this.#hasTooManyMarkers ? dropMarkers() : this.#evict() || dropMarkers();
  }

  #evict(): boolean {
    // One look, since most suspects may be current.
    const { size } = this;
    if (this.#checkSuspect() && this.size < size) return true;
    const { victim } = this.#order;
    if (!victim) return false;
    this.counters.evictions++;
    this.#context.replica.evict(this.collection, ENTRY + victim.key);
    return true;
  }

  #forget(entry: Entry): void {
    this.#copies.drop(entry.key);
    this.#order.remove(entry);
    this.#entries.remove(entry);
  }

  #countHeap(): void {
    const heapBytes = this.#entries.heapBytes + this.markers.heapBytes + this.#copies.bytes;
    if (heapBytes === this.#countedHeapBytes) return;
    this.#context.replica.usage.addHeap(this.collection, heapBytes - this.#countedHeapBytes);
    this.#countedHeapBytes = heapBytes;
  }
}
