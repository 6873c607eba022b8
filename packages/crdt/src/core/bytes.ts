/** Turns text with no character above U+00FF into a byte for each, and back. */
export interface Latin1 {
  write(text: string, bytes: Uint8Array, position: number): void;
  read(bytes: Uint8Array, from: number, to: number): string;
}

/** A key as text, or as a byte for each character. */
export type Key = string | Bytes;

/** Two views of the same memory. The second reads and writes four bytes at a time. */
export interface Memory {
  readonly array: Uint8Array;
  readonly view: DataView;
}

export const memoryOf = (array: Uint8Array): Memory => ({
  array,
  view: new DataView(array.buffer, array.byteOffset, array.length),
});

/** Up to here a loop is quicker than making the typed array that `set` needs. */
const MAX_LOOPED_BYTES = 192;
const HIGH_BITS = 0x80808080;

/**
 * A key or a value, where it lies: in a frame, a row or an encoder. Its contents never change, but
 * its place may. Making one costs a fraction of what a string or a typed array does.
 */
export class Bytes implements Memory {
  array: Uint8Array;
  view: DataView;
  start: number;
  readonly length: number;
  /** Of a key, once it has been hashed. */
  hash = 0;

  constructor({ array, view }: Memory, start: number, length: number) {
    this.array = array;
    this.view = view;
    this.start = start;
    this.length = length;
  }

  static of(array: Uint8Array): Bytes {
    return new Bytes(memoryOf(array), 0, array.length);
  }

  get end(): number {
    return this.start + this.length;
  }

  get isAscii(): boolean {
    const { view, end } = this;
    let seen = 0;
    let at = this.start;
    for (; at + 4 <= end; at += 4) seen |= view.getInt32(at, true);
    for (; at < end; at++) seen |= view.getUint8(at);
    return (seen & HIGH_BITS) === 0;
  }

  /** Shares the memory. */
  slice(from: number, to = this.length): Bytes {
    const length = Math.max(0, Math.min(to, this.length) - from);
    return new Bytes(this, this.start + Math.min(from, this.length), length);
  }

  /** Orders by the first byte that differs, and then by length. */
  compare(other: Bytes): number {
    const length = Math.min(this.length, other.length);
    const at = this.#firstDifference(other.view, other.start, length);
    if (at === length) return this.length - other.length;
    return this.array[this.start + at]! - other.array[other.start + at]!;
  }

  equals(other: unknown): boolean {
    return (
      other instanceof Bytes && other.length === this.length && this.liesAt(other, other.start)
    );
  }

  /** Whether the same bytes are there. */
  liesAt({ view }: Memory, position: number): boolean {
    return this.#firstDifference(view, position, this.length) === this.length;
  }

  copyTo(target: Memory, position: number): void {
    const { view, start, length } = this;
    if (length > MAX_LOOPED_BYTES) {
      target.array.set(new Uint8Array(view.buffer, view.byteOffset + start, length), position);
      return;
    }
    const into = target.view;
    let at = 0;
    for (; at + 4 <= length; at += 4) {
      into.setInt32(position + at, view.getInt32(start + at, true), true);
    }
    for (; at < length; at++) into.setUint8(position + at, view.getUint8(start + at));
  }

  /** Whoever holds this reads it there from now on, so its old place may be used again. */
  moveTo(target: Memory, position: number): this {
    this.copyTo(target, position);
    this.array = target.array;
    this.view = target.view;
    this.start = position;
    return this;
  }

  #firstDifference(other: DataView, position: number, length: number): number {
    const { view, start } = this;
    let at = 0;
    while (at + 4 <= length && view.getInt32(start + at) === other.getInt32(position + at)) at += 4;
    while (at < length && view.getUint8(start + at) === other.getUint8(position + at)) at++;
    return at;
  }
}
