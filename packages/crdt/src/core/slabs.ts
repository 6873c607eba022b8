import { withCode } from '@uncorded/error';
import type { Memory } from './bytes.js';

/** Addresses count in these units, so that 32 bits reach 32 GiB. */
const UNIT_BYTES = 8;
const SLAB_UNIT_BITS = 15;
const MAX_SLAB_BYTES = UNIT_BYTES << SLAB_UNIT_BITS;
const MAX_SLABS = 2 ** (32 - SLAB_UNIT_BITS);
/** A small state starts with a small slab, and one that only changes gets none above the second size. */
const MIN_SLAB_BYTES = 128;
const MAX_SPARE_SLAB_BYTES = 16 * 1024;
/** Freed bytes for each live one, past which a slab is cleared out. */
const MAX_WASTE = 0.5;

export type Address = number;
/** The last unit of the last slab, where nothing fits. */
export const NOWHERE: Address = -1;

export class Slab implements Memory {
  usedBytes = 0;
  liveBytes = 0;
  readonly array: Uint8Array;
  readonly view: DataView;

  constructor(
    readonly id: number,
    size: number,
  ) {
    this.array = new Uint8Array(size);
    this.view = new DataView(this.array.buffer);
  }

  addressOf(position: number): Address {
    return (this.id << SLAB_UNIT_BITS) | (position / UNIT_BYTES);
  }
}

export const positionOf = (address: Address) =>
  (address & ((1 << SLAB_UNIT_BITS) - 1)) * UNIT_BYTES;
export const padded = (size: number) => (size + UNIT_BYTES - 1) & -UNIT_BYTES;

/**
 * Memory outside the heap, which the collector need not trace or move. Bytes are written once and
 * never reused, so a snapshot only has to keep its slabs.
 */
export class Slabs {
  readonly #slabs: (Slab | undefined)[] = [];
  #newest: Slab | undefined;
  #usedBytes = 0;
  #liveBytes = 0;

  at(address: Address): Slab {
    return this.#slabs[address >>> SLAB_UNIT_BITS]!;
  }

  /** `size` must be `padded`, here and in `free`. */
  allocate(size: number): Address {
    let slab = this.#newest;
    if (!slab || slab.usedBytes + size > slab.array.length) slab = this.#open(size);
    slab.usedBytes += size;
    slab.liveBytes += size;
    this.#usedBytes += size;
    this.#liveBytes += size;
    return slab.addressOf(slab.usedBytes - size);
  }

  free(address: Address, size: number): void {
    const slab = this.at(address);
    slab.liveBytes -= size;
    this.#liveBytes -= size;
    if (slab !== this.#newest) this.#dropIfEmpty(slab);
  }

  /** The slab whose live bytes should move, if too much is wasted. What expires in order never has to. */
  mostWasteful(): Slab | undefined {
    const newest = this.#newest!;
    const waste = this.#usedBytes - this.#liveBytes - (newest.usedBytes - newest.liveBytes);
    if (waste <= this.#liveBytes * MAX_WASTE) return undefined;
    let worst: Slab | undefined;
    for (const slab of this.#slabs) {
      if (slab && slab !== newest && (!worst || liveShare(slab) < liveShare(worst))) worst = slab;
    }
    return worst;
  }

  /** Makes another's slab readable here, at the same addresses. */
  share(slab: Slab): void {
    this.#slabs[slab.id] = slab;
  }

  shareAll(other: Slabs): void {
    for (const slab of this.#slabs) if (slab) other.share(slab);
  }

  #open(leastSize: number): Slab {
    const full = this.#newest;
    if (full) this.#dropIfEmpty(full);
    const spareSize = full ? Math.min(2 * full.array.length, MAX_SPARE_SLAB_BYTES) : MIN_SLAB_BYTES;
    const size = Math.min(Math.max(leastSize, spareSize, this.#liveBytes), MAX_SLAB_BYTES);
    const freeId = this.#slabs.indexOf(undefined);
    const id = freeId < 0 ? this.#slabs.length : freeId;
    if (id === MAX_SLABS) {
      throw withCode(new RangeError('The records take more than 32 GiB.'), 'STORE_FULL');
    }
    this.#newest = this.#slabs[id] = new Slab(id, size);
    return this.#newest;
  }

  #dropIfEmpty(slab: Slab): void {
    if (slab.liveBytes > 0) return;
    this.#usedBytes -= slab.usedBytes;
    this.#slabs[slab.id] = undefined;
  }
}

const liveShare = (slab: Slab) => slab.liveBytes / slab.usedBytes;
