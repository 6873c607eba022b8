import type { Handle } from './handle.js';
import { Ranks } from './ranks.js';

const MIN_SLOTS = 8;
const MAX_LOAD = 0.7;
const MIN_HOLES_TO_CLOSE = 32;

/** The integers of a slot. Its position in the order counts from one, so zero marks it free. */
const HASH = 0;
const POSITION = 1;
const HANDLE = 2;
const STRIDE = 3;
const HOLE = -1;

/** Secret and new in each process, so that nobody can choose keys that collide. */
const SEED = (Math.random() * 2 ** 32) | 0;

/** The handles in order of insertion. Once its holes are closed, `next` takes its place. */
interface Order {
  handles: Int32Array;
  length: number;
  next?: Order;
}

/**
 * A `Map` from keys to handles, which keeps no key: a handle leads to its own. A look-up touches
 * one slot, and a key only if its hash is equal. At a million keys, cache misses are most of its cost.
 */
export class KeyTable {
  size = 0;
  #slots = new Int32Array(STRIDE * MIN_SLOTS);
  #mask = MIN_SLOTS - 1;
  #order: Order = { handles: new Int32Array(MIN_SLOTS), length: 0 };
  /** The key of the last `seek`, until slots move. An overwrite looks it up three times in a row. */
  #foundKey: string | undefined;
  #found = 0;
  #foundHash = 0;
  readonly #hasKey: (handle: Handle, key: string) => boolean;

  constructor(hasKey: (handle: Handle, key: string) => boolean) {
    this.#hasKey = hasKey;
  }

  /** Looks a key up. One `put` or `delete` may follow, and applies to that key. */
  seek(key: string): Handle | undefined {
    const slots = this.#slots;
    if (key === this.#foundKey) {
      const at = this.#found * STRIDE;
      return slots[at + POSITION] === 0 ? undefined : slots[at + HANDLE];
    }
    const hash = hashOf(key);
    this.#foundKey = key;
    this.#foundHash = hash;
    for (let slot = hash & this.#mask; ; slot = (slot + 1) & this.#mask) {
      const at = slot * STRIDE;
      this.#found = slot;
      if (slots[at + POSITION] === 0) return undefined;
      if (slots[at + HASH] === hash && this.#hasKey(slots[at + HANDLE]!, key))
        return slots[at + HANDLE];
    }
  }

  put(handle: Handle): void {
    const slots = this.#slots;
    const order = this.#order;
    const at = this.#found * STRIDE;
    if (slots[at + POSITION] === 0) {
      if (order.length === order.handles.length) order.handles = doubled(order.handles);
      slots[at + HASH] = this.#foundHash;
      slots[at + POSITION] = ++order.length;
      this.size++;
    }
    slots[at + HANDLE] = order.handles[slots[at + POSITION]! - 1] = handle;
    if (this.size > (this.#mask + 1) * MAX_LOAD) this.#rebuild();
  }

  /** The key must have been found. */
  delete(): void {
    const slots = this.#slots;
    const mask = this.#mask;
    let free = this.#found;
    this.#foundKey = undefined;
    this.#order.handles[slots[free * STRIDE + POSITION]! - 1] = HOLE;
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
    this.size--;
    if (this.#order.length - this.size > Math.max(this.size, MIN_HOLES_TO_CLOSE))
      this.#closeHoles();
  }

  /** In order of insertion. As a `Map`'s iterator, it follows the changes that are made meanwhile. */
  *handles(): Generator<Handle, void> {
    let order = this.#order;
    for (let position = 0; ; position++) {
      for (; order.next; order = order.next) {
        position = order.handles.subarray(0, position).filter((it) => it !== HOLE).length;
      }
      if (position >= order.length) return;
      const handle = order.handles[position]!;
      if (handle !== HOLE) yield handle;
    }
  }

  #closeHoles(): void {
    const { handles, length } = this.#order;
    const kept: Order = { handles: new Int32Array(this.size + MIN_SLOTS), length: 0 };
    const ranks = new Ranks(length + 1);
    for (let position = 0; position < length; position++) {
      if (handles[position] === HOLE) continue;
      kept.handles[kept.length++] = handles[position]!;
      ranks.add(position + 1);
    }
    this.#order = this.#order.next = kept;
    this.#rebuild(ranks);
  }

  /** `ranks` gives each position's new one. */
  #rebuild(ranks?: Ranks): void {
    let count = MIN_SLOTS;
    while (this.size > count * MAX_LOAD) count *= 2;
    const old = this.#slots;
    // Fresh memory that is read before it is written faults twice.
    const slots = new Int32Array(STRIDE * count).fill(0);
    const mask = count - 1;
    for (let from = 0; from < old.length; from += STRIDE) {
      const position = old[from + POSITION]!;
      if (position === 0) continue;
      let slot = old[from + HASH]! & mask;
      while (slots[slot * STRIDE + POSITION] !== 0) slot = (slot + 1) & mask;
      slots[slot * STRIDE + HASH] = old[from + HASH]!;
      slots[slot * STRIDE + POSITION] = ranks ? ranks.of(position) : position;
      slots[slot * STRIDE + HANDLE] = old[from + HANDLE]!;
    }
    this.#foundKey = undefined;
    this.#slots = slots;
    this.#mask = mask;
  }
}

function doubled(integers: Int32Array): Int32Array {
  const larger = new Int32Array(2 * integers.length);
  larger.set(integers);
  return larger;
}

function hashOf(key: string): number {
  let hash = SEED;
  for (let index = 0; index < key.length; index++) {
    hash = Math.imul(hash ^ key.charCodeAt(index), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return Math.imul(hash ^ key.length, 0x85ebca6b) ^ (hash >>> 13);
}
