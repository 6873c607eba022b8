import { hashOfKey } from '@uncorded/crdt/internal';
import { type InLine, Line } from './line.js';

/** Entries that nobody has read may keep this share, so that a new one has time to be read. */
const UNREAD_SHARE = 0.1;
/** A read is passed on once in the time that this share of the cache takes to be rewritten. */
const ROUND_SHARE = 1 / 8;
const MIN_GHOSTS = 64;

export interface Ranked<T> extends InLine<T> {
  readonly key: string;
  /** `undefined` while no member has read it. */
  readInRound: number | undefined;
}

/**
 * Which entry to evict next, much as 2Q has it: first those that nobody has read, and then the least
 * recently read. A key that comes back soon after it went counts as read, so the order can change.
 */
export class EvictionOrder<T extends Ranked<T>> {
  readonly #unread = new Line<T>();
  readonly #read = new Line<T>();
  /** The hashes of keys that went lately. A newer one takes the slot of an older. */
  #ghosts = new Int32Array(0);
  #count = 0;
  #round = 0;
  #bytesInRound = 0;

  get bytes(): number {
    return this.#unread.bytes + this.#read.bytes;
  }

  get victim(): T | undefined {
    const hasSpare = this.#unread.bytes > this.bytes * UNREAD_SHARE;
    return hasSpare ? this.#unread.oldest : this.#read.oldest;
  }

  count(isWanted: (item: T) => boolean): number {
    let count = 0;
    for (const { oldest } of [this.#unread, this.#read])
      for (let it = oldest; it; it = it.newer) if (isWanted(it)) count++;
    return count;
  }

  add(item: T, wasRead: boolean): void {
    const hash = hashOfKey(item.key, 0);
    // One round back, so that the first read is passed on all the same.
    if (wasRead || this.#ghosts[this.#slotOf(hash)] === hash) item.readInRound = this.#round - 1;
    this.#lineOf(item).add(item);
    this.#count++;
    this.#bytesInRound += item.bytes;
    if (this.#bytesInRound < this.bytes * ROUND_SHARE) return;
    this.#bytesInRound = 0;
    this.#round++;
  }

  remove(item: T): void {
    this.#lineOf(item).remove(item);
    this.#count--;
  }

  /** For an item that was removed, and not replaced. */
  remember({ key }: T): void {
    const slots = Math.max(MIN_GHOSTS, 2 ** Math.floor(Math.log2(this.#count)));
    if (slots > this.#ghosts.length) this.#ghosts = new Int32Array(slots);
    const hash = hashOfKey(key, 0);
    this.#ghosts[this.#slotOf(hash)] = hash;
  }

  /** Returns whether that changed its place, so that peers should hear of it. */
  wasRead(item: T): boolean {
    if (item.readInRound === this.#round) return false;
    this.#lineOf(item).remove(item);
    item.readInRound = this.#round;
    this.#read.add(item);
    return true;
  }

  #slotOf(hash: number): number {
    return (hash >>> 0) % (this.#ghosts.length || 1);
  }

  #lineOf({ readInRound }: T): Line<T> {
    return readInRound === undefined ? this.#unread : this.#read;
  }
}
