const MIN_SLOTS = 8;
const MAX_LOAD = 0.7;
const MIN_HOLES_TO_CLOSE = 32;

/** Secret and new in each process, so that nobody can choose keys that collide. */
const SEED = (Math.random() * 2 ** 32) | 0;

/** The values in order of insertion. Once its holes are closed, `next` takes its place. */
interface Column<T> {
  readonly values: (T | undefined)[];
  next?: Column<T>;
}

/**
 * A `Map` for values that know their own key. A `Map` keeps no hashes, so it visits other keys at
 * each look-up and all of them when it grows. At a million keys those cache misses were a third of
 * the cost of a write. Here a look-up touches one slot, and a key only if its hash is equal.
 */
export class KeyTable<T> {
  size = 0;
  /** Two integers for each slot: a hash, and a position in the column plus one. Zero is free. */
  #slots = new Int32Array(2 * MIN_SLOTS);
  #column: Column<T> = { values: [] };
  /** A write looks its key up several times in a row. */
  #lastKey = '';
  #lastHash = hashOf('');
  readonly #keyOf: (value: T) => string;

  constructor(keyOf: (value: T) => string) {
    this.#keyOf = keyOf;
  }

  get(key: string): T | undefined {
    if (typeof key !== 'string') return undefined;
    const position = this.#slots[this.#find(key) + 1]!;
    return position === 0 ? undefined : this.#column.values[position - 1];
  }

  set(key: string, value: T): void {
    const slots = this.#slots;
    const { values } = this.#column;
    const slot = this.#find(key);
    if (slots[slot + 1] !== 0) {
      values[slots[slot + 1]! - 1] = value;
      return;
    }
    slots[slot] = this.#lastHash;
    slots[slot + 1] = values.push(value);
    if (++this.size > (slots.length / 2) * MAX_LOAD) this.#resize();
  }

  delete(key: string): void {
    const slots = this.#slots;
    const mask = slots.length - 1;
    let free = this.#find(key);
    if (slots[free + 1] === 0) return;
    const { values } = this.#column;
    values[slots[free + 1]! - 1] = undefined;
    // Each later slot of the run moves back if that is on its way from home, so none is cut off.
    for (let slot = (free + 2) & mask; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const home = (slots[slot]! << 1) & mask;
      if (((slot - home) & mask) < ((slot - free) & mask)) continue;
      slots[free] = slots[slot]!;
      slots[free + 1] = slots[slot + 1]!;
      free = slot;
    }
    slots[free + 1] = 0;
    this.size--;
    if (values.length - this.size > Math.max(this.size, MIN_HOLES_TO_CLOSE)) this.#closeHoles();
  }

  /** In order of insertion. As a `Map`'s, it follows the changes that are made meanwhile. */
  *keys(): Generator<string, void> {
    let column = this.#column;
    for (let position = 0; ; position++) {
      for (; column.next; column = column.next) {
        position = column.values.slice(0, position).filter((value) => value !== undefined).length;
      }
      if (position >= column.values.length) return;
      const value = column.values[position];
      if (value !== undefined) yield this.#keyOf(value);
    }
  }

  /** The slot that holds the key, or the free one where it would go. */
  #find(key: string): number {
    if (key !== this.#lastKey) {
      this.#lastKey = key;
      this.#lastHash = hashOf(key);
    }
    const hash = this.#lastHash;
    const slots = this.#slots;
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const position = slots[slot + 1]!;
      if (position === 0) return slot;
      if (slots[slot] === hash && this.#keyOf(this.#column.values[position - 1]!) === key)
        return slot;
    }
  }

  #closeHoles(): void {
    const { values } = this.#column;
    const kept: T[] = [];
    const moves = new Int32Array(values.length + 1);
    for (let position = 0; position < values.length; position++) {
      const value = values[position];
      if (value !== undefined) moves[position + 1] = kept.push(value);
    }
    this.#column = this.#column.next = { values: kept };
    this.#resize(moves);
  }

  /** `moves` gives each position's new one. */
  #resize(moves?: Int32Array): void {
    let count = MIN_SLOTS;
    while (this.size > count * MAX_LOAD) count *= 2;
    const old = this.#slots;
    const slots = new Int32Array(2 * count);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      const position = old[from + 1]!;
      if (position === 0) continue;
      let slot = (old[from]! << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from]!;
      slots[slot + 1] = moves ? moves[position]! : position;
    }
    this.#slots = slots;
  }
}

function hashOf(key: string): number {
  let hash = SEED;
  for (let index = 0; index < key.length; index++) {
    hash = Math.imul(hash ^ key.charCodeAt(index), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return Math.imul(hash ^ key.length, 0x85ebca6b) ^ (hash >>> 13);
}
