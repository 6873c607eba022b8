import type { Expiry } from '@uncorded/crdt/internal';
import type { VisibleContents } from '../replica/records.js';
import type { Entry } from './entries.js';
import { freeze } from './freeze.js';
import { type InLine, Line } from './line.js';
import { decodeEntry } from './records.js';

const COPY_BYTES = 256;
/** A larger `Map` would pause the process while it doubles. */
const MAX_COPIES = 65_536;

/** An entry's value, decoded and frozen. Its expiry is the end of its `ttl`, before any `staleFor`. */
export interface Copy extends InLine<Copy>, Expiry {
  readonly value: unknown;
  readonly entry: Entry;
  /** The count of invalidations at which it was last found current. */
  checkedAt: number;
  isUsed: boolean;
}

export function copyOfEntry(entry: Entry, contents: VisibleContents, checkedAt: number): Copy {
  const [[, , staleFor], value] = decodeEntry(contents.value);
  return {
    value,
    entry,
    expiresAt: contents.expiresAt - staleFor,
    deadline: contents.deadline - staleFor,
    checkedAt,
    isUsed: false,
    // Decoded text may keep its source alive.
    bytes: COPY_BYTES + freeze(value) + contents.value.length,
    older: undefined,
    newer: undefined,
  };
}

/** The copies that are kept, so that a hot entry is decoded once. CLOCK chooses which to drop. */
export class Copies {
  readonly #byKey = new Map<string, Copy>();
  readonly #line = new Line<Copy>();

  get bytes(): number {
    return this.#line.bytes;
  }

  get(key: string): Copy | undefined {
    const copy = this.#byKey.get(key);
    if (copy) copy.isUsed = true;
    return copy;
  }

  keep(copy: Copy, maxBytes: number): void {
    if (copy.bytes > maxBytes) return;
    this.shrinkTo(maxBytes - copy.bytes);
    if (this.#byKey.size === MAX_COPIES) this.shrinkTo(this.bytes - 1);
    this.#byKey.set(copy.entry.key, copy);
    this.#line.add(copy);
  }

  drop(key: string): void {
    const copy = this.#byKey.get(key);
    if (!copy) return;
    this.#byKey.delete(key);
    this.#line.remove(copy);
  }

  shrinkTo(maxBytes: number): void {
    for (let copy = this.#line.oldest; copy && this.bytes > maxBytes; copy = this.#line.oldest) {
      this.#line.remove(copy);
      if (copy.isUsed) this.#line.add(copy);
      else this.#byKey.delete(copy.entry.key);
      copy.isUsed = false;
    }
  }
}
