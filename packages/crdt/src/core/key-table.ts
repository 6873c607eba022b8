import type { Key } from './bytes.js';
import type { Handle } from './handle.js';
import { InsertionOrder } from './insertion-order.js';
import { hashOfRawKey, SEGMENT_COUNT, segmentOf } from './key-hash.js';

const MIN_SLOTS = 8;
const MAX_LOAD = 0.7;
const MIN_LOAD = 0.15;
/** Past this size a table is split into segments, so that no resize takes long. */
const MAX_UNSPLIT_SIZE = 10_000;

/** The integers of a slot. Its position in the order counts from one, so zero marks it free. */
const HASH = 0;
const POSITION = 1;
const HANDLE = 2;
const STRIDE = 3;
/** A probe often runs on into the next line. */
const SLOTS_PER_CACHE_LINE = 5;

/** The compiler drops reads whose result goes nowhere. */
const prefetched = new Int32Array(1);

/** A hash table with linear probing. */
class Segment {
  size = 0;
  mask = MIN_SLOTS - 1;
  slots = new Int32Array(STRIDE * MIN_SLOTS);

  add(hash: number, position: number, handle: Handle): void {
    if (this.size >= this.mask * MAX_LOAD) this.#resize(2 * (this.mask + 1));
    const { slots, mask } = this;
    let slot = hash & mask;
    while (slots[slot * STRIDE + POSITION] !== 0) slot = (slot + 1) & mask;
    slots[slot * STRIDE + HASH] = hash;
    slots[slot * STRIDE + POSITION] = position;
    slots[slot * STRIDE + HANDLE] = handle;
    this.size++;
  }

  remove(removed: number): void {
    const { slots, mask } = this;
    let free = removed;
    // Each later slot of the run moves back if that is on its way from home, so none is cut off.
    for (
      let slot = (free + 1) & mask;
      slots[slot * STRIDE + POSITION] !== 0;
      slot = (slot + 1) & mask
    ) {
      const home = slots[slot * STRIDE + HASH]! & mask;
      if (((slot - home) & mask) < ((slot - free) & mask)) continue;
      for (let field = 0; field < STRIDE; field++) {
        slots[free * STRIDE + field] = slots[slot * STRIDE + field]!;
      }
      free = slot;
    }
    slots[free * STRIDE + POSITION] = 0;
    if (--this.size < mask * MIN_LOAD && mask > MIN_SLOTS) this.#resize((mask + 1) / 2);
  }

  #resize(slotCount: number): void {
    const old = this.slots;
    // Fresh memory that is read before it is written faults twice.
    this.slots = new Int32Array(STRIDE * slotCount).fill(0);
    this.mask = slotCount - 1;
    this.size = 0;
    distribute(old, [this]);
  }
}

/**
 * A `Map` from keys to handles, which keeps no key: a handle leads to its own. A look-up touches
 * one slot, and a key only if its hash is equal. At a million keys, cache misses are most of its cost.
 */
export class KeyTable {
  size = 0;
  #segments = [new Segment()];
  readonly #order = new InsertionOrder();
  /** The key of the last `seek`, until slots move. An overwrite looks it up three times in a row. */
  #foundKey: string | undefined;
  #isFoundSlotValid = false;
  #foundHash = 0;
  #foundSlot = 0;
  readonly #hasKey: (handle: Handle, key: Key) => boolean;

  constructor(hasKey: (handle: Handle, key: Key) => boolean) {
    this.#hasKey = hasKey;
  }

  /** Looks a key up. One `put` or `delete` may follow, and applies to that key. */
  seek(key: Key): Handle | undefined {
    if (typeof key !== 'string' || key !== this.#foundKey) this.#find(key);
    return this.found;
  }

  /** What the last `seek` would give if it were made again, or `undefined` if slots have moved. */
  get found(): Handle | undefined {
    if (!this.#isFoundSlotValid) return undefined;
    const { slots } = segmentFor(this.#foundHash, this.#segments);
    const at = this.#foundSlot * STRIDE;
    return slots[at + POSITION] === 0 ? undefined : slots[at + HANDLE];
  }

  /**
   * Reads the slots of keys that are about to be looked up. The processor waits for these reads
   * together, whereas each look-up would wait for its own.
   */
  prefetch(keys: readonly Key[]): void {
    const segments = this.#segments;
    if (segments.length === 1) return;
    const hashes = keys.map((key) => hashOfRawKey(key));
    let read = 0;
    for (let index = 0; index < hashes.length; index++) {
      const hash = hashes[index]!;
      const { slots, mask } = segmentFor(hash, segments);
      read ^=
        slots[(hash & mask) * STRIDE]! ^ slots[((hash + SLOTS_PER_CACHE_LINE) & mask) * STRIDE]!;
    }
    prefetched[0] = read;
  }

  put(handle: Handle): void {
    const segment = segmentFor(this.#foundHash, this.#segments);
    const at = this.#foundSlot * STRIDE;
    const position = segment.slots[at + POSITION]!;
    if (position !== 0) {
      segment.slots[at + HANDLE] = handle;
      this.#order.replace(position - 1, handle);
      return;
    }
    this.#forgetFound();
    segment.add(this.#foundHash, this.#order.append(handle) + 1, handle);
    if (++this.size > MAX_UNSPLIT_SIZE && this.#segments.length === 1) {
      this.#segments = Array.from({ length: SEGMENT_COUNT }, () => new Segment());
      distribute(segment.slots, this.#segments);
    }
  }

  /** The key must have been found. */
  delete(): void {
    const segment = segmentFor(this.#foundHash, this.#segments);
    this.#forgetFound();
    this.#order.remove(segment.slots[this.#foundSlot * STRIDE + POSITION]! - 1);
    segment.remove(this.#foundSlot);
    this.size--;
  }

  /** In order of insertion. It follows the changes that are made meanwhile. */
  handles(): Iterable<Handle> {
    return this.#order;
  }

  #forgetFound(): void {
    this.#foundKey = undefined;
    this.#isFoundSlotValid = false;
  }

  /** Stops at the key's slot, or at a free one. */
  #find(key: Key): void {
    const hash = hashOfRawKey(key);
    const { slots, mask } = segmentFor(hash, this.#segments);
    let slot = hash & mask;
    for (let at = slot * STRIDE; slots[at + POSITION] !== 0; at = slot * STRIDE) {
      if (slots[at + HASH] === hash && this.#hasKey(slots[at + HANDLE]!, key)) break;
      slot = (slot + 1) & mask;
    }
    // Bytes would keep their frame or their slab in memory, for each collection.
    this.#foundKey = typeof key === 'string' ? key : undefined;
    this.#isFoundSlotValid = true;
    this.#foundHash = hash;
    this.#foundSlot = slot;
  }
}

const segmentFor = (hash: number, segments: readonly Segment[]) =>
  segments[segmentOf(hash) & (segments.length - 1)]!;

function distribute(slots: Int32Array, segments: readonly Segment[]): void {
  for (let at = 0; at < slots.length; at += STRIDE) {
    const hash = slots[at + HASH]!;
    const position = slots[at + POSITION]!;
    if (position !== 0) segmentFor(hash, segments).add(hash, position, slots[at + HANDLE]!);
  }
}
