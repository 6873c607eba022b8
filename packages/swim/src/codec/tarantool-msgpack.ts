// The four MessagePack types that Tarantool's format uses. msgpackr does not fit here: it writes
// large numbers as floats, which Tarantool refuses, and reading hides a number's type and the
// order and repeats of a map's keys.

import { isUint8Array } from 'node:util/types';
import { refuse } from './refuse.js';

/** The first byte of each form: the one that holds its own size, and those followed by a size. */
interface Family {
  short?: { first: number; count: number };
  long: readonly (readonly [first: number, widthBytes: number])[];
}

// biome-ignore format: a table
const FAMILIES = {
  integer: { short: { first: 0x00, count: 128 }, long: [[0xcc, 1], [0xcd, 2], [0xce, 4], [0xcf, 8]] },
  map: { short: { first: 0x80, count: 16 }, long: [[0xde, 2], [0xdf, 4]] },
  array: { short: { first: 0x90, count: 16 }, long: [[0xdc, 2], [0xdd, 4]] },
  binary: { long: [[0xc4, 1], [0xc5, 2], [0xc6, 4]] },
} as const;

export type Value = number | Uint8Array | Value[] | Fields;
/** A map, in the order in which it is written. A key with no value is left out. */
export interface Fields {
  fields: [key: number, value: Value | undefined][];
}

/** Writes the values one after another, each in its shortest form. */
export function pack(...values: Value[]): Uint8Array {
  const bytes: number[] = [];
  for (const value of values) write(bytes, value);
  return Uint8Array.from(bytes);
}

function write(bytes: number[], value: Value): void {
  if (typeof value === 'number') {
    writeHead(bytes, FAMILIES.integer, value);
  } else if (isUint8Array(value)) {
    writeHead(bytes, FAMILIES.binary, value.length);
    for (const byte of value) bytes.push(byte);
  } else if (Array.isArray(value)) {
    writeHead(bytes, FAMILIES.array, value.length);
    for (const item of value) write(bytes, item);
  } else {
    const fields = value.fields.filter(([, item]) => item !== undefined);
    writeHead(bytes, FAMILIES.map, fields.length);
    for (const [key, item] of fields) {
      write(bytes, key);
      write(bytes, item!);
    }
  }
}

function writeHead(bytes: number[], { short, long }: Family, size: number): void {
  if (short && size < short.count) {
    bytes.push(short.first + size);
    return;
  }
  const [first, widthBytes] = long.find(([, width]) => size < 256 ** width)!;
  bytes.push(first);
  for (let place = widthBytes - 1; place >= 0; place--) {
    bytes.push(Math.floor(size / 256 ** place) % 256);
  }
}

/** Reads the type that the caller expects, or throws. It allocates by what is there, not declared. */
export class Reader {
  readonly #bytes: Uint8Array;
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get isAtEnd(): boolean {
    return this.#at === this.#bytes.length;
  }

  /** Refuses what a number cannot hold exactly, since two incarnations would round to one. */
  integer(): number {
    return this.#head(FAMILIES.integer);
  }

  /** A copy, or each payload would keep its whole datagram in memory. */
  binary(maxBytes: number): Uint8Array {
    const size = this.#head(FAMILIES.binary);
    if (size > maxBytes || size > this.#bytes.length - this.#at) refuse();
    this.#at += size;
    return new Uint8Array(this.#bytes.subarray(this.#at - size, this.#at));
  }

  array<Item>(readItem: (reader: Reader) => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.#head(FAMILIES.array); left > 0; left--) items.push(readItem(this));
    return items;
  }

  /** `readers` has the reader of each key at that index. Unknown and repeated keys are refused. */
  map<Values extends unknown[]>(
    readers: { [Key in keyof Values]: (reader: Reader) => Values[Key] },
    firstKey?: number,
  ): Partial<Values> {
    const values: unknown[] = [];
    const count = this.#head(FAMILIES.map);
    for (let index = 0; index < count; index++) {
      const key = this.integer();
      if (key in values || (index === 0 && key !== (firstKey ?? key))) refuse();
      values[key] = (readers[key] ?? refuse)(this);
    }
    return values as Partial<Values>;
  }

  #head({ short, long }: Family): number {
    const first = this.#byte();
    if (short && first >= short.first && first < short.first + short.count) {
      return first - short.first;
    }
    const [, widthBytes] = long.find(([form]) => form === first) ?? refuse();
    let size = 0;
    for (let index = 0; index < widthBytes; index++) size = size * 256 + this.#byte();
    return Number.isSafeInteger(size) ? size : refuse();
  }

  #byte(): number {
    return this.#bytes[this.#at++] ?? refuse();
  }
}
