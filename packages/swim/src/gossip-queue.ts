/** A packet is taken as full once this many pieces of news did not fit in it. */
const MAX_MISFITS = 4;

/**
 * What is still to be spread, each item once. For news the item is the member, not the update, so a
 * later update replaces an earlier one and the queue is never longer than the member list.
 */
export class GossipQueue<Item> {
  readonly #sendCounts = new Map<Item, number>();
  readonly #bySendCount: Set<Item>[] = [];

  get size(): number {
    return this.#sendCounts.size;
  }

  has(item: Item): boolean {
    return this.#sendCounts.has(item);
  }

  add(item: Item): void {
    this.delete(item);
    this.#file(item, 0);
  }

  delete(item: Item): void {
    const sendCount = this.#sendCounts.get(item);
    if (sendCount === undefined) return;
    this.#sendCounts.delete(item);
    this.#bySendCount[sendCount]!.delete(item);
  }

  clear(): void {
    this.#sendCounts.clear();
    this.#bySendCount.length = 0;
  }

  /** Offers news to `take`, the least sent first. What was taken `maxSends` times is dropped. */
  offer(maxSends: number, take: (item: Item) => boolean): void {
    for (const item of this.#taken(take)) {
      const sendCount = this.#sendCounts.get(item)! + 1;
      this.delete(item);
      if (sendCount < maxSends) this.#file(item, sendCount);
    }
  }

  #taken(take: (item: Item) => boolean): Item[] {
    const taken: Item[] = [];
    let misfits = 0;
    for (const items of this.#bySendCount) {
      for (const item of items) {
        if (take(item)) taken.push(item);
        else if (++misfits === MAX_MISFITS) return taken;
      }
    }
    return taken;
  }

  #file(item: Item, sendCount: number): void {
    this.#sendCounts.set(item, sendCount);
    this.#bySendCount[sendCount] ??= new Set();
    this.#bySendCount[sendCount].add(item);
  }
}
