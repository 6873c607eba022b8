const CHUNK_BITS = 12;
const CHUNK_LENGTH = 1 << CHUNK_BITS;

interface Chunk<T> {
  readonly length: number;
  [index: number]: T;
}

/** An array that is kept in chunks, so that neither its growth nor a copy moves all of it. */
export class Column<T> {
  readonly #chunks: Chunk<T>[] = [];
  /** The chunks that no copy holds, and that may therefore be changed. */
  readonly #owned: (Chunk<T> | undefined)[] = [];
  readonly #newChunk: (length: number) => Chunk<T>;

  constructor(newChunk: (length: number) => Chunk<T>) {
    this.#newChunk = newChunk;
  }

  /** The index must have been set. */
  get(index: number): T {
    return this.#chunks[index >>> CHUNK_BITS]![index & (CHUNK_LENGTH - 1)]!;
  }

  /** For a column that is set only here and there. */
  find(index: number): T | undefined {
    return this.#chunks[index >>> CHUNK_BITS]?.[index & (CHUNK_LENGTH - 1)];
  }

  set(index: number, item: T): void {
    const number = index >>> CHUNK_BITS;
    const at = index & (CHUNK_LENGTH - 1);
    const chunk = this.#owned[number];
    (chunk && at < chunk.length ? chunk : this.#own(number, at))[at] = item;
  }

  /** Gives `copy` the chunk of that index as it is now. */
  shareChunk(index: number, copy: Column<T>): void {
    const number = index >>> CHUNK_BITS;
    copy.#chunks[number] = this.#chunks[number]!;
    this.#owned[number] = undefined;
  }

  shareAll(copy: Column<T>): void {
    for (let number = 0; number < this.#chunks.length; number++) {
      this.shareChunk(number << CHUNK_BITS, copy);
    }
  }

  #own(number: number, at: number): Chunk<T> {
    const old = this.#chunks[number] ?? this.#newChunk(0);
    // A small state gets a small chunk.
    const length = number > 0 ? CHUNK_LENGTH : 2 << (31 - Math.clz32(at | 3));
    const chunk = this.#newChunk(Math.max(length, old.length));
    for (let index = 0; index < old.length; index++) chunk[index] = old[index]!;
    this.#chunks[number] = this.#owned[number] = chunk;
    return chunk;
  }
}

const newIntegers = (length: number) => new Int32Array(length);
const newObjects = (length: number) => new Array(length).fill(undefined);

/** Outside the heap. */
export const integerColumn = () => new Column<number>(newIntegers);
export const objectColumn = <T>() => new Column<T | undefined>(newObjects);
