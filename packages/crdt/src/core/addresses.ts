import type { Handle } from './handle.js';
import type { Address } from './slabs.js';

const CHUNK_BITS = 12;
const CHUNK_LENGTH = 1 << CHUNK_BITS;
const EMPTY = new Uint32Array(0);

/** Where each handle's row lies. It is kept in chunks, so neither growth nor a copy moves them all. */
export class Addresses {
  readonly #chunks: Uint32Array[] = [];
  /** The chunks that no copy holds, and that may therefore be changed. */
  readonly #owned: (Uint32Array | undefined)[] = [];

  get(handle: Handle): Address {
    return this.#chunks[handle >>> CHUNK_BITS]![handle & (CHUNK_LENGTH - 1)]!;
  }

  set(handle: Handle, address: Address): void {
    const number = handle >>> CHUNK_BITS;
    const at = handle & (CHUNK_LENGTH - 1);
    const chunk = this.#owned[number];
    (chunk && at < chunk.length ? chunk : this.#own(number, at))[at] = address;
  }

  /** Gives `copy` the chunk of that handle as it is now. */
  shareChunk(handle: Handle, copy: Addresses): void {
    const number = handle >>> CHUNK_BITS;
    copy.#chunks[number] = this.#chunks[number]!;
    this.#owned[number] = undefined;
  }

  #own(number: number, at: number): Uint32Array {
    const old = this.#chunks[number] ?? EMPTY;
    // A small state gets a small chunk.
    const length =
      number > 0 ? CHUNK_LENGTH : Math.max(old.length, 2 << (31 - Math.clz32(at | 31)));
    const chunk = new Uint32Array(length);
    chunk.set(old);
    this.#chunks[number] = this.#owned[number] = chunk;
    return chunk;
  }
}
