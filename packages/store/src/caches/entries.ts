import { SegmentedMap } from '../changes/segmented-map.js';
import { copyOf } from '../heap.js';
import type { VisibleRecord } from '../replica/records.js';
import type { Ranked } from './eviction-order.js';
import type { Header } from './records.js';
import { entryHeapBytes, recordBytes, tagHeapBytes } from './sizes.js';
import { hasSeenAll, raise, type Seen, type Stamps } from './stamps.js';

/** What is kept on the heap about an entry's record. */
export interface Entry extends Ranked<Entry> {
  readonly key: string;
  readonly replica: string;
  readonly counter: number;
  readonly seen: Seen;
  readonly tags: readonly Tag[];
  /** A marker beats it, so it only waits to be erased. */
  isBeaten: boolean;
}

/** Entries that one marker may beat: those of a tag, or all. */
export interface Group {
  readonly entries: { values(): Iterable<Entry | undefined> };
  /** Its invalidations, until each entry has been looked at. So `invalidate` need visit none. */
  stamps: Stamps | undefined;
}

export interface Tag extends Group {
  readonly name: string;
  readonly entries: Set<Entry>;
}

const NO_TAGS: readonly Tag[] = [];

/** A cache's entries, by key and by tag. */
export class Entries {
  heapBytes = 0;
  /** The part of that which no one entry accounts for. */
  tagBytes = 0;
  readonly #byKey = new SegmentedMap<Entry>();
  readonly #tags = new SegmentedMap<Tag>();
  readonly #all: Group = { entries: this.#byKey, stamps: undefined };

  get size(): number {
    return this.#byKey.size;
  }

  get(key: string): Entry | undefined {
    return this.#byKey.get(key);
  }

  isCurrent({ isBeaten, seen, tags }: Entry): boolean {
    if (isBeaten || !hasSeenAll(seen, this.#all.stamps)) return false;
    return tags.every(({ stamps }) => hasSeenAll(seen, stamps));
  }

  /** The most that `add` would take, beside the record. */
  heapBytesFor(key: string, [seen, tags]: Header): number {
    const newTagBytes = tags.reduce((sum, name) => sum + tagHeapBytes(name), 0);
    return entryHeapBytes(key, seen.length, tags.length) + newTagBytes;
  }

  /** The key must have none. */
  add(record: VisibleRecord, [seen, names]: Header): Entry {
    const key = copyOf(record.key.slice(1));
    const heapBytes = entryHeapBytes(key, seen.length, names.length);
    const entry: Entry = {
      key,
      replica: record.replica,
      counter: record.counter,
      seen,
      tags: names.length === 0 ? NO_TAGS : names.map((name) => this.#tagNamed(name)),
      isBeaten: false,
      bytes: recordBytes(record) + heapBytes,
      readInRound: undefined,
      older: undefined,
      newer: undefined,
    };
    for (const tag of entry.tags) tag.entries.add(entry);
    this.#byKey.set(key, entry);
    this.heapBytes += heapBytes;
    return entry;
  }

  remove(entry: Entry): void {
    const { key, seen, tags } = entry;
    this.#byKey.delete(key);
    this.heapBytes -= entryHeapBytes(key, seen.length, tags.length);
    for (const { name, entries } of tags) {
      if (!entries.delete(entry) || entries.size > 0) continue;
      this.#tags.delete(name);
      this.#countTag(name, -1);
    }
  }

  /** Of one tag, or else of all. Returns the group, if there is one. */
  invalidate(tag: string | undefined, writer: number, stamp: number): Group | undefined {
    const group = tag === undefined ? this.#all : this.#tags.get(tag);
    if (!group) return undefined;
    group.stamps ??= new Map();
    raise(group.stamps, writer, stamp);
    return group;
  }

  #tagNamed(name: string): Tag {
    let tag = this.#tags.get(name);
    if (!tag) {
      tag = { name: copyOf(name), entries: new Set(), stamps: undefined };
      this.#tags.set(tag.name, tag);
      this.#countTag(name, 1);
    }
    return tag;
  }

  #countTag(name: string, change: 1 | -1): void {
    this.heapBytes += change * tagHeapBytes(name);
    this.tagBytes += change * tagHeapBytes(name);
  }
}

/** The caller erases each entry that is not current. The group's stamps have then done their work. */
export function* suspectsIn(group: Group): Generator<Entry, void> {
  const applied = new Map(group.stamps);
  for (const entry of group.entries.values()) if (entry) yield entry;
  for (const [writer, stamp] of applied)
    if (group.stamps?.get(writer) === stamp) group.stamps.delete(writer);
  if (group.stamps?.size === 0) group.stamps = undefined;
}
