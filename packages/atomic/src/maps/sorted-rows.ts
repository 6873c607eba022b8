import { bisect } from '@uncorded/crdt/internal';
import { heap } from '@uncorded/store/internal';

export interface Row {
  readonly key: string;
  readonly value: string;
  readonly version: number;
  /** The group's time at which it expires, and its writer's wall time for that. 0 is never. */
  readonly deadline: number;
  readonly expiresAt: number;
}

const MAX_BLOCK_ROWS = 256;
const NUMBERS_PER_ROW = 3;
/** What a row takes in memory beside its text. */
const ROW_OVERHEAD_BYTES = 112;

export const bytesOfRow = ({ key, value }: Row) =>
  heap.textBytes(key) + value.length + ROW_OVERHEAD_BYTES;

export const isExpired = ({ deadline }: Row, time: number) => deadline > 0 && deadline <= time;

/** Neighbouring rows, as columns, so that a row is no object of its own. */
interface Block {
  readonly keys: string[];
  readonly values: string[];
  readonly numbers: number[];
  /** No row expires before this. */
  earliest: number;
  /** A snapshot may hold it, so a change must copy it first. */
  isShared: boolean;
}

/**
 * One map's rows in order of key. It grows a block at a time, and a snapshot copies only the list
 * of blocks, so neither pauses the application.
 */
export class SortedRows {
  size = 0;
  bytes = 0;
  expiringCount = 0;
  readonly #blocks: Block[] = [];
  #sweptBlocks = 0;
  /** The last search, until a row comes or goes. A write reads its key first, and so searches once. */
  #found: { key: string; position: number; at: number } | undefined;

  get(key: string): Row | undefined {
    const { position, at } = this.#find(key);
    const block = this.#blocks[position];
    return block?.keys[at] === key ? rowAt(block, at) : undefined;
  }

  /** Returns the row that it replaced. */
  set(row: Row): Row | undefined {
    const { key, value, version, deadline, expiresAt } = row;
    const { position, at } = this.#find(key);
    if (this.#blocks.length === 0) this.#blocks.push(newBlock([], [], []));
    const block = this.#own(position);
    const before = block.keys[at] === key ? rowAt(block, at) : undefined;
    const first = at * NUMBERS_PER_ROW;
    this.#count(row, 1);
    if (before) {
      this.#count(before, -1);
      block.values[at] = value;
      block.numbers[first] = version;
      block.numbers[first + 1] = deadline;
      block.numbers[first + 2] = expiresAt;
    } else {
      this.#found = undefined;
      block.keys.splice(at, 0, key);
      block.values.splice(at, 0, value);
      block.numbers.splice(first, 0, version, deadline, expiresAt);
    }
    if (deadline > 0) block.earliest = Math.min(block.earliest, deadline);
    if (block.keys.length <= MAX_BLOCK_ROWS) return before;
    const half = MAX_BLOCK_ROWS / 2;
    this.#blocks.splice(position, 1, sliceOf(block, 0, half), sliceOf(block, half, Infinity));
    return before;
  }

  /** The key must be there. Returns its row. */
  delete(key: string): Row {
    const { position, at } = this.#find(key);
    const block = this.#own(position);
    const row = this.#remove(block, at);
    if (block.keys.length === 0) this.#blocks.splice(position, 1);
    return row;
  }

  /** The rows from `first` on. The map must not change meanwhile. */
  *from(first: string): Generator<Row, void> {
    for (let position = this.#blockFor(first); position < this.#blocks.length; position++) {
      const block = this.#blocks[position]!;
      for (let at = placeIn(block, first); at < block.keys.length; at++) yield rowAt(block, at);
    }
  }

  /** The rows as they are now, to be read at leisure. */
  snapshot(prefix = ''): Iterable<Row> {
    const end = bisect(this.#blocks, ({ keys }) => keys[0]!.slice(0, prefix.length) <= prefix);
    const blocks = this.#blocks.slice(this.#blockFor(prefix), end);
    for (const block of blocks) block.isShared = true;
    return (function* () {
      for (const block of blocks) {
        for (const [at, key] of block.keys.entries())
          if (key.startsWith(prefix)) yield rowAt(block, at);
      }
    })();
  }

  /** Erases the expired rows of the next block. Returns whether that ended a pass over all. */
  sweepStep(time: number, erased: (row: Row) => void): boolean {
    const position = this.#sweptBlocks++;
    if ((this.#blocks[position]?.earliest ?? Infinity) <= time) {
      const block = this.#own(position);
      block.earliest = Infinity;
      for (let at = block.keys.length - 1; at >= 0; at--) {
        const deadline = block.numbers[at * NUMBERS_PER_ROW + 1] || Infinity;
        if (deadline <= time) erased(this.#remove(block, at));
        else block.earliest = Math.min(block.earliest, deadline);
      }
      if (block.keys.length === 0) this.#blocks.splice(--this.#sweptBlocks, 1);
    }
    if (this.#sweptBlocks < this.#blocks.length) return false;
    this.#sweptBlocks = 0;
    return true;
  }

  /** Where the key is, or where it belongs. */
  #find(key: string): { position: number; at: number } {
    if (this.#found?.key === key) return this.#found;
    const position = Math.max(0, Math.min(this.#blockFor(key), this.#blocks.length - 1));
    const block = this.#blocks[position];
    this.#found = { key, position, at: block ? placeIn(block, key) : 0 };
    return this.#found;
  }

  #blockFor(key: string): number {
    return bisect(this.#blocks, ({ keys }) => keys[keys.length - 1]! < key);
  }

  #own(position: number): Block {
    const block = this.#blocks[position]!;
    if (block.isShared) this.#blocks[position] = sliceOf(block, 0, Infinity);
    return this.#blocks[position]!;
  }

  #remove(block: Block, at: number): Row {
    const row = rowAt(block, at);
    this.#count(row, -1);
    this.#found = undefined;
    block.keys.splice(at, 1);
    block.values.splice(at, 1);
    block.numbers.splice(at * NUMBERS_PER_ROW, NUMBERS_PER_ROW);
    return row;
  }

  #count(row: Row, sign: 1 | -1): void {
    this.size += sign;
    this.bytes += sign * bytesOfRow(row);
    if (row.deadline > 0) this.expiringCount += sign;
  }
}

function newBlock(keys: string[], values: string[], numbers: number[], earliest = Infinity): Block {
  return { keys, values, numbers, earliest, isShared: false };
}

function sliceOf({ keys, values, numbers, earliest }: Block, from: number, to: number): Block {
  const sliced = numbers.slice(from * NUMBERS_PER_ROW, to * NUMBERS_PER_ROW);
  return newBlock(keys.slice(from, to), values.slice(from, to), sliced, earliest);
}

const placeIn = ({ keys }: Block, key: string) => bisect(keys, (other) => other < key);

function rowAt({ keys, values, numbers }: Block, at: number): Row {
  const first = at * NUMBERS_PER_ROW;
  return {
    key: keys[at]!,
    value: values[at]!,
    version: numbers[first]!,
    deadline: numbers[first + 1]!,
    expiresAt: numbers[first + 2]!,
  };
}
