import { bisect } from '@uncorded/crdt';

const MAX_CHUNK_LENGTH = 512;

/** A set of strings in order of code unit. It is kept in chunks, so a change moves only one. */
export class SortedKeys {
  readonly #chunks: string[][] = [];

  add(key: string): void {
    const position = Math.min(this.#chunkFor(key), this.#chunks.length - 1);
    const chunk = this.#chunks[position];
    if (!chunk) {
      this.#chunks.push([key]);
      return;
    }
    const index = bisect(chunk, (other) => other < key);
    if (chunk[index] === key) return;
    chunk.splice(index, 0, key);
    if (chunk.length > MAX_CHUNK_LENGTH)
      this.#chunks.splice(position + 1, 0, chunk.splice(MAX_CHUNK_LENGTH / 2));
  }

  delete(key: string): void {
    const position = this.#chunkFor(key);
    const chunk = this.#chunks[position] ?? [];
    const index = bisect(chunk, (other) => other < key);
    if (chunk[index] !== key) return;
    chunk.splice(index, 1);
    if (chunk.length === 0) this.#chunks.splice(position, 1);
  }

  /** The keys from `first` on. The set must not change meanwhile. */
  *from(first: string): Generator<string, void> {
    for (let position = this.#chunkFor(first); position < this.#chunks.length; position++) {
      const chunk = this.#chunks[position]!;
      yield* chunk.slice(bisect(chunk, (other) => other < first));
    }
  }

  #chunkFor(key: string): number {
    return bisect(this.#chunks, (chunk) => chunk[chunk.length - 1]! < key);
  }
}
