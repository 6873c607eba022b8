import { Hasher } from './hasher.js';
import { PAGE_SIZE, type Page } from './page.js';
import { RangeSet } from './range-set.js';
import { bisect, type Ranges } from './ranges.js';

/**
 * Counters for each hash in a summary. Larger blocks make a summary smaller and the answer to a
 * difference larger. This balances the two at a million keys. It is part of the format.
 */
export const BLOCK_SIZE = 2048;

interface Block<V> {
  readonly number: number;
  readonly pages: (Page<V> | undefined)[];
  pageCount: number;
  hash: number | undefined;
}

const blockNumberOf = (counter: number) => Math.floor(counter / BLOCK_SIZE);
const slotOf = (counter: number) => Math.floor((counter % BLOCK_SIZE) / PAGE_SIZE);

/**
 * What is known of one replica's dots. A dot is dead if it is known and not held, so a removal
 * frees memory and adds none.
 */
export class ReplicaDots<V> {
  readonly #known = new RangeSet();
  /** The blocks that hold a record, in order. */
  readonly #blocks: Block<V>[] = [];
  #newestPage: Page<V> | undefined;
  #hash: number | undefined;

  constructor(readonly id: string) {}

  get nextCounter(): number {
    return this.#known.end;
  }

  get holdsRecords(): boolean {
    return this.#blocks.length > 0;
  }

  known(): Ranges {
    return this.#known.ranges();
  }

  knows(counter: number): boolean {
    return this.#known.has(counter);
  }

  /** Returns whether any of the dots was new. */
  learn(from: number, to: number): boolean {
    if (!this.#known.add(from, to)) return false;
    this.#hash = undefined;
    return true;
  }

  pageAt(counter: number): Page<V> | undefined {
    return this.#block(blockNumberOf(counter))?.pages[slotOf(counter)];
  }

  /** The pages that overlap a range, in order. The cost follows what is held, not the range. */
  pagesWithin(from: number, to: number): Page<V>[] {
    const found: Page<V>[] = [];
    for (let index = this.#indexOf(blockNumberOf(from)); index < this.#blocks.length; index++) {
      const { number, pages } = this.#blocks[index]!;
      const start = number * BLOCK_SIZE;
      if (start >= to) break;
      const stop = Math.min(pages.length, (to - start) / PAGE_SIZE);
      for (let slot = from > start ? slotOf(from) : 0; slot < stop; slot++) {
        const page = pages[slot];
        if (page) found.push(page);
      }
    }
    return found;
  }

  addPage(page: Page<V>): void {
    const number = blockNumberOf(page.firstCounter);
    let block = this.#block(number);
    if (!block) {
      block = { number, pages: [], pageCount: 0, hash: undefined };
      this.#blocks.splice(this.#indexOf(number), 0, block);
    }
    block.pages[slotOf(page.firstCounter)] = page;
    block.pageCount++;
    // Records mostly come in order, so the page before has stopped growing.
    this.#newestPage?.reallocate();
    this.#newestPage = page;
  }

  /** To be called after each insert or removal. A page that is empty is dropped. */
  pageChanged(page: Page<V>): void {
    const index = this.#indexOf(blockNumberOf(page.firstCounter));
    const block = this.#blocks[index]!;
    block.hash = undefined;
    this.#hash = undefined;
    if (page.held !== 0) return;
    block.pages[slotOf(page.firstCounter)] = undefined;
    if (--block.pageCount === 0) this.#blocks.splice(index, 1);
  }

  /** Tells which of a block's dots are held. `undefined` if none is. */
  blockHash(number: number): number | undefined {
    const block = this.#block(number);
    return block && hashOfBlock(block);
  }

  /** `[number, hash, number, hash, …]` for the blocks that hold a record. */
  blockHashes(): number[] {
    const pairs: number[] = [];
    for (const block of this.#blocks) pairs.push(block.number, hashOfBlock(block));
    return pairs;
  }

  /** Tells which dots are known, whether held or dead. */
  knownHash(): number {
    if (!this.holdsRecords) return this.hash();
    return this.#hashKnown().digest();
  }

  /** Tells which dots are known and which are held. */
  hash(): number {
    if (this.#hash === undefined) {
      const hasher = this.#hashKnown();
      for (const integer of this.blockHashes()) hasher.integer(integer);
      this.#hash = hasher.digest();
    }
    return this.#hash;
  }

  #hashKnown(): Hasher {
    const known = this.known();
    const hasher = new Hasher().string(this.id).integer(known.length);
    for (const bound of known) hasher.integer(bound);
    return hasher;
  }

  #block(number: number): Block<V> | undefined {
    const block = this.#blocks[this.#indexOf(number)];
    return block?.number === number ? block : undefined;
  }

  #indexOf(number: number): number {
    const last = this.#blocks.length - 1;
    if (last >= 0 && this.#blocks[last]!.number === number) return last;
    return bisect(this.#blocks, (block) => block.number < number);
  }
}

function hashOfBlock(block: Block<unknown>): number {
  if (block.hash === undefined) {
    const hasher = new Hasher();
    for (const page of block.pages) {
      if (page) hasher.word(slotOf(page.firstCounter)).word(page.held);
    }
    block.hash = hasher.digest();
  }
  return block.hash;
}
