import { BLOCK_SIZE, offsetInBlock, withDot, withoutDot } from './block-hash.js';
import { lowestBit, PAGE_SIZE } from './handle.js';
import { Hasher } from './hasher.js';
import type { Page } from './page.js';
import { RangeSet } from './range-set.js';
import { bisect, type Ranges } from './ranges.js';
import type { DotRecord } from './record.js';
import type { Rows } from './rows.js';

const NO_PAGES = Array.from({ length: BLOCK_SIZE / PAGE_SIZE }, () => undefined);

interface Block {
  readonly number: number;
  /** Never changed in place, so that a snapshot can share it. */
  pages: readonly (Page | undefined)[];
  heldCount: number;
  hash: number;
}

const blockNumberOf = (counter: number) => Math.floor(counter / BLOCK_SIZE);
const slotOf = (counter: number) => Math.floor(offsetInBlock(counter) / PAGE_SIZE);

/**
 * What is known of one replica's dots. A dot is dead if it is known and not held, so a removal
 * frees memory and adds none.
 */
export class ReplicaDots {
  readonly #known = new RangeSet();
  /** The blocks that hold a record, in order. */
  readonly #blocks: Block[] = [];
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

  pageAt(counter: number): Page | undefined {
    return this.#block(blockNumberOf(counter))?.pages[slotOf(counter)];
  }

  /** The pages that overlap a range, in order. The cost follows what is held, not the range. */
  pagesWithin(from: number, to: number): Page[] {
    const found: Page[] = [];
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

  recordsWithin<V>(rows: Rows<V>, from: number, to: number): DotRecord<V>[] {
    const records: DotRecord<V>[] = [];
    for (const page of this.pagesWithin(from, to)) {
      for (let bits = page.heldWithin(rows, from, to); bits !== 0; bits &= bits - 1) {
        records.push(page.read(rows, lowestBit(bits)));
      }
    }
    return records;
  }

  /** The parts of a range that lie in a block with records, for a walk that must not take long at a time. */
  *blocksWithin(
    from: number,
    to: number,
  ): Generator<{ from: number; to: number; isFull: boolean }> {
    for (let index = this.#indexOf(blockNumberOf(from)); index < this.#blocks.length; index++) {
      const { number, heldCount } = this.#blocks[index]!;
      const start = number * BLOCK_SIZE;
      if (start >= to) return;
      const isFull = heldCount === BLOCK_SIZE;
      yield { from: Math.max(from, start), to: Math.min(to, start + BLOCK_SIZE), isFull };
    }
  }

  addPage(page: Page): void {
    const number = blockNumberOf(page.firstCounter);
    let block = this.#block(number);
    if (!block) {
      block = { number, pages: NO_PAGES, heldCount: 0, hash: 0 };
      this.#blocks.splice(this.#indexOf(number), 0, block);
    }
    block.pages = block.pages.with(slotOf(page.firstCounter), page);
  }

  removePage({ firstCounter }: Page): void {
    const index = this.#indexOf(blockNumberOf(firstCounter));
    const block = this.#blocks[index]!;
    block.pages = block.pages.with(slotOf(firstCounter), undefined);
    if (block.heldCount === 0) this.#blocks.splice(index, 1);
  }

  /** The pages as they are now. */
  snapshot(): Pick<ReplicaDots, 'blocksWithin' | 'pagesWithin' | 'recordsWithin'> {
    const snapshot = new ReplicaDots(this.id);
    for (const block of this.#blocks) snapshot.#blocks.push({ ...block });
    return snapshot;
  }

  /** To be called after each insert into a page. */
  inserted(counter: number): void {
    const block = this.#block(blockNumberOf(counter))!;
    block.hash = withDot(block.hash, counter);
    block.heldCount++;
    this.#hash = undefined;
  }

  /** Likewise for a removal. */
  removed(counter: number): void {
    const block = this.#block(blockNumberOf(counter))!;
    block.hash = withoutDot(block.hash, counter);
    block.heldCount--;
    this.#hash = undefined;
  }

  /** Tells which of a block's dots are held. */
  blockHash(number: number): number {
    return this.#block(number)?.hash ?? 0;
  }

  /** `[number, hash, number, hash, …]` for the blocks that hold a record. */
  blockHashes(): number[] {
    const pairs: number[] = [];
    for (const block of this.#blocks) pairs.push(block.number, block.hash);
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
    return this.#known.hashInto(new Hasher().string(this.id));
  }

  #block(number: number): Block | undefined {
    const block = this.#blocks[this.#indexOf(number)];
    return block?.number === number ? block : undefined;
  }

  #indexOf(number: number): number {
    const blocks = this.#blocks;
    const last = blocks.length - 1;
    if (last < 0) return 0;
    // Right unless a later block has emptied, and so for most of the records that are overwritten.
    const guess = last - (blocks[last]!.number - number);
    if (guess >= 0 && guess <= last && blocks[guess]!.number === number) return guess;
    return this.#search(number);
  }

  /** Apart, since a function with a closure in it allocates at every call. */
  #search(number: number): number {
    return bisect(this.#blocks, (block) => block.number < number);
  }
}
