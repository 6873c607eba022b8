import type { Random } from '@uncorded/transport';

/**
 * Items in a random order, visited in passes. Every step takes constant time: each item keeps its
 * own position, in the property named by `slot`.
 */
export class Rotation<Slot extends string, Item extends Record<Slot, number>> {
  readonly #items: Item[] = [];
  readonly #slot: Slot;
  readonly #random: Random;
  /** The items before it have been visited in this pass. */
  #cursor = 0;

  constructor(slot: Slot, random: Random) {
    this.#slot = slot;
    this.#random = random;
  }

  get size(): number {
    return this.#items.length;
  }

  add(item: Item): void {
    this.#put(item, this.size);
    this.#swap(this.size - 1, this.#randomFrom(this.#cursor));
  }

  delete(item: Item): void {
    if (item[this.#slot] < this.#cursor) this.#swap(item[this.#slot], --this.#cursor);
    this.#swap(item[this.#slot], this.size - 1);
    this.#items.pop();
  }

  /** The item whose turn it is. The order is the same in every pass. */
  peek(): Item | undefined {
    if (this.#cursor >= this.size) this.#cursor = 0;
    return this.#items[this.#cursor];
  }

  advance(): void {
    this.#cursor++;
  }

  /** Visits an item that this pass has not: a shuffle, done one step at a time. */
  draw(): Item | undefined {
    if (!this.peek()) return undefined;
    this.#swap(this.#cursor, this.#randomFrom(this.#cursor));
    return this.#items[this.#cursor++];
  }

  /** Up to `count` different items at random, from a bounded number of tries. */
  pick(count: number, accepts: (item: Item) => boolean = () => true): Item[] {
    if (this.size <= count) return this.#items.filter(accepts);
    const picked = new Set<Item>();
    for (let tries = 0; picked.size < count && tries < count * 8; tries++) {
      const item = this.#items[this.#randomFrom(0)]!;
      if (accepts(item)) picked.add(item);
    }
    return [...picked];
  }

  #randomFrom(start: number): number {
    return start + Math.floor(this.#random.fraction() * (this.size - start));
  }

  #swap(a: number, b: number): void {
    const item = this.#items[a]!;
    this.#put(this.#items[b]!, a);
    this.#put(item, b);
  }

  #put(item: Item, position: number): void {
    this.#items[position] = item;
    (item as Record<Slot, number>)[this.#slot] = position;
  }
}
