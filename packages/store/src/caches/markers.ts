import { type Bytes, MAX_INTEGER } from '@uncorded/crdt/internal';
import { SegmentedMap } from '../changes/segmented-map.js';
import { copyOf } from '../heap.js';
import { NEVER, type VisibleRecord } from '../replica/records.js';
import type { Replica } from '../replica/replica.js';
import { type InLine, Line } from './line.js';
import { encodeMarker, FLOOR, type Invalidation, KEY, markerKey, TAG } from './records.js';
import { markerHeapBytes, recordBytes } from './sizes.js';
import { hasSeen, quietWriters, raise, type Seen, STAMPS_PER_MS, type Stamps } from './stamps.js';

/** Markers are dropped this many at a time, since each drop writes a floor. */
const MARKERS_PER_DROP = 64;

interface Marker extends InLine<Marker> {
  readonly subject: string;
  readonly writer: number;
  readonly stamp: number;
  readonly replica: string;
  readonly counter: number;
  /** The next for its subject. */
  next: Marker | undefined;
}

/** A cache's deletes, invalidations and clears. Each beats whatever began without having seen it. */
export class Markers {
  heapBytes = 0;
  /** Exactly those whose records are held, since a newcomer's entries can have seen no others. */
  readonly #bySubject = new SegmentedMap<Marker>();
  /** All but the floors. */
  readonly #line = new Line<Marker>();
  readonly #latest: Stamps = new Map();
  readonly #replica: Replica;
  readonly #collection: string;
  readonly #writer: number;
  #horizon = 0;
  #highest = 0;
  #seen: Seen | undefined;

  constructor(replica: Replica, collection: string, writer: number) {
    this.#replica = replica;
    this.#collection = collection;
    this.#writer = writer;
  }

  get bytes(): number {
    return this.#line.bytes;
  }

  /** For a computation that begins now. */
  get seen(): Seen {
    if (this.#seen) return this.#seen;
    for (const [writer, stamp] of quietWriters(this.#latest, this.#replica.now())) {
      this.#latest.delete(writer);
      this.#horizon = Math.max(this.#horizon, stamp);
    }
    this.#seen = [this.#horizon, ...[...this.#latest].flat()];
    return this.#seen;
  }

  /** Whether any beats a value that is not here yet. */
  beat(seen: Seen, key: string, tags: readonly string[]): boolean {
    if (this.#bySubject.size === 0) return false;
    if (this.#beatOn(FLOOR, seen)) return true;
    return this.#beatOn(KEY + key, seen) || tags.some((tag) => this.#beatOn(TAG + tag, seen));
  }

  /** `subject` is a letter of `records.ts`, and then the key or tag. */
  write(subject: string): void {
    const stamp = Math.max(this.#replica.now() * STAMPS_PER_MS, this.#highest + 1);
    this.#put(subject, this.#writer, encodeMarker(Math.min(stamp, MAX_INTEGER - 1)));
    // This one has seen them, so it beats all that they do.
    for (let it = this.#bySubject.get(subject); it; it = it.next)
      if (it.writer !== this.#writer) this.#erase(it.subject, it.writer);
  }

  /** Puts floors in the place of the oldest. Returns whether there were any. */
  dropOldest(maxBytes: number): boolean {
    const dropped: Marker[] = [];
    const lastByWriter = new Map<number, Marker>();
    let bytes = 0;
    for (let it = this.#line.oldest; it && bytes < maxBytes; it = it.newer) {
      if (it.stamp > (lastByWriter.get(it.writer)?.stamp ?? 0)) lastByWriter.set(it.writer, it);
      bytes += it.bytes;
      if (dropped.push(it) === MARKERS_PER_DROP) break;
    }
    // Floors first, so that no peer is without both.
    const floors = this.#floors();
    for (const [writer, last] of lastByWriter) {
      if (last.stamp > (floors.get(writer) ?? 0))
        this.#put(FLOOR, writer, encodeMarker(last.stamp, last));
    }
    for (const { subject, writer } of dropped) this.#erase(subject, writer);
    // Whatever passes the later floors began after these too.
    for (const [writer] of quietWriters(this.#floors(), this.#replica.now()))
      this.#erase(FLOOR, writer);
    return dropped.length > 0;
  }

  /** Takes note of a record. Returns whether it may beat entries that are here. */
  added(record: VisibleRecord, invalidation: Invalidation): boolean {
    const { subject, writer, stamp, lastDot } = invalidation;
    this.#highest = Math.max(this.#highest, stamp);
    if (stamp > this.#horizon && raise(this.#latest, writer, stamp)) this.#seen = undefined;
    const heapBytes = markerHeapBytes(subject);
    const marker: Marker = {
      subject: copyOf(subject),
      writer,
      stamp,
      replica: record.replica,
      counter: record.counter,
      next: this.#bySubject.get(subject),
      bytes: recordBytes(record) + heapBytes,
      older: undefined,
      newer: undefined,
    };
    this.#bySubject.set(marker.subject, marker);
    if (subject !== FLOOR) this.#line.add(marker);
    this.heapBytes += heapBytes;
    return !this.#hasApplied(lastDot);
  }

  removed({ replica, counter }: VisibleRecord, { subject }: Invalidation): void {
    let previous: Marker | undefined;
    for (let it = this.#bySubject.get(subject); it; previous = it, it = it.next) {
      if (it.counter !== counter || it.replica !== replica) continue;
      if (previous) previous.next = it.next;
      else if (it.next) this.#bySubject.set(it.subject, it.next);
      else this.#bySubject.delete(subject);
      if (subject !== FLOOR) this.#line.remove(it);
      this.heapBytes -= markerHeapBytes(subject);
      return;
    }
  }

  #beatOn(subject: string, seen: Seen): boolean {
    for (let it = this.#bySubject.get(subject); it; it = it.next)
      if (!hasSeen(seen, it.writer, it.stamp)) return true;
    return false;
  }

  /**
   * A member that held all the markers behind a floor has ended the entries that they beat, and may
   * keep the others. One that missed any cannot tell which those are.
   */
  #hasApplied(lastDot: Invalidation['lastDot']): boolean {
    if (!lastDot) return false;
    const [from, to = 0] = this.#replica.dots.known(lastDot.replica);
    return from === 0 && to > lastDot.counter;
  }

  #floors(): Stamps {
    const floors: Stamps = new Map();
    for (let it = this.#bySubject.get(FLOOR); it; it = it.next) raise(floors, it.writer, it.stamp);
    return floors;
  }

  /** A marker is never refused: its cache makes room for it. */
  #put(subject: string, writer: number, value: Bytes): void {
    const key = markerKey(subject, writer);
    this.#replica.writeChecked(this.#collection, key, value, NEVER, this.#replica.moment());
  }

  #erase(subject: string, writer: number): void {
    this.#replica.evict(this.#collection, markerKey(subject, writer));
  }
}
