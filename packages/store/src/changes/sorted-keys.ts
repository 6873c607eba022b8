import { bisect } from '@uncorded/crdt/internal';

const MAX_CHUNK_LENGTH = 512;

/** A set of strings in order of code unit. It is kept in chunks, so a change moves only one. */
export class SortedKeys {
  readonly #chunks: string[][] = [];

  /**
   * Fills an empty set, with one step for about each key's worth of work. Keys are dealt into chunks
   * by a sample, and each chunk is then sorted while it is in the cache. Adding them one by one
   * would miss the cache at every comparison.
   */
  *fill(keys: Iterable<string>, isWanted: (key: string) => boolean): Generator<void, void> {
    // One array of all would stop the application each time that it grew.
    const batches: string[][] = [];
    const sample = new SortedKeys();
    for (const key of keys) {
      if (isWanted(key)) {
        const batch = batches.at(-1);
        if (batch && batch.length < MAX_CHUNK_LENGTH / 2) batch.push(key);
        else {
          batches.push([key]);
          sample.#add(key);
        }
      }
      yield;
    }
    const bounds = sample.#chunks.flat();
    const chunks = Array.from({ length: bounds.length + 1 }, (): string[] => []);
    for (const batch of batches) {
      for (const key of batch) {
        chunks[bisect(bounds, (bound) => bound < key)]!.push(key);
        yield;
      }
    }
    for (const chunk of chunks) {
      chunk.sort();
      // A key that was removed and written again while they were gathered is there twice.
      const distinct = chunk.filter((key, index) => key !== chunk[index - 1]);
      for (let start = 0; start < distinct.length; start += MAX_CHUNK_LENGTH) {
        this.#chunks.push(distinct.slice(start, start + MAX_CHUNK_LENGTH));
      }
      for (const _key of chunk) yield;
    }
  }

  /** Returns whether that changed the set. */
  put(key: string, isPresent: boolean): boolean {
    return isPresent ? this.#add(key) : this.#delete(key);
  }

  #add(key: string): boolean {
    const position = Math.min(this.#chunkFor(key), this.#chunks.length - 1);
    const chunk = this.#chunks[position];
    if (!chunk) {
      this.#chunks.push([key]);
      return true;
    }
    const index = bisect(chunk, (other) => other < key);
    if (chunk[index] === key) return false;
    chunk.splice(index, 0, key);
    if (chunk.length > MAX_CHUNK_LENGTH)
      this.#chunks.splice(position + 1, 0, chunk.splice(MAX_CHUNK_LENGTH / 2));
    return true;
  }

  #delete(key: string): boolean {
    const position = this.#chunkFor(key);
    const chunk = this.#chunks[position] ?? [];
    const index = bisect(chunk, (other) => other < key);
    if (chunk[index] !== key) return false;
    chunk.splice(index, 1);
    if (chunk.length === 0) this.#chunks.splice(position, 1);
    return true;
  }

  /** The keys from `first` on. The set must not change meanwhile. */
  *from(first: string): Generator<string, void> {
    for (let position = this.#chunkFor(first); position < this.#chunks.length; position++) {
      const chunk = this.#chunks[position]!;
      yield* chunk.slice(bisect(chunk, (other) => other < first));
    }
  }

  /** The set may change meanwhile: each step looks up the key after the last. */
  *withPrefix(prefix: string): Generator<string, void> {
    for (
      let key = this.#firstFrom(prefix);
      key?.startsWith(prefix);
      key = this.#firstFrom(`${key}\0`)
    ) {
      yield key;
    }
  }

  #firstFrom(least: string): string | undefined {
    const chunk = this.#chunks[this.#chunkFor(least)];
    return chunk?.[bisect(chunk, (other) => other < least)];
  }

  #chunkFor(key: string): number {
    return bisect(this.#chunks, (chunk) => chunk[chunk.length - 1]! < key);
  }
}
