import { textBytes } from '../heap.js';
import { SegmentedMap } from './segmented-map.js';

/** A string's header, and its entry in a map. */
const ENTRY_BYTES = 64;
/** For a term that several keys share. */
const KEY_SET_BYTES = 256;

const listOf = (items: string | readonly string[] = []) =>
  typeof items === 'string' ? [items] : items;

const bytesOf = (key: string, terms: readonly string[]) =>
  terms.reduce((sum, term) => sum + textBytes(term) + ENTRY_BYTES, textBytes(key) + ENTRY_BYTES);

/**
 * One index. Most keys have one term and many terms one key, and those need no list for the
 * collector to trace. Each change returns how many bytes of heap it has added.
 */
export class TermIndex {
  readonly #keysByTerm = new SegmentedMap<string | SegmentedMap<true>>();
  readonly #termsByKey = new SegmentedMap<string | readonly string[]>();

  has(key: string): boolean {
    return this.#termsByKey.get(key) !== undefined;
  }

  keysBy(term: string): string[] {
    const keys = this.#keysByTerm.get(term);
    return [...(typeof keys === 'object' ? keys.keys() : listOf(keys))];
  }

  /** The key must not be there. */
  add(key: string, terms: readonly string[]): number {
    if (terms.length === 0) return 0;
    let bytes = bytesOf(key, terms);
    this.#termsByKey.set(key, terms.length === 1 ? terms[0]! : terms);
    for (const term of terms) {
      const keys = this.#keysByTerm.get(term);
      if (typeof keys === 'object') keys.set(key, true);
      else if (keys === undefined) this.#keysByTerm.set(term, key);
      else {
        this.#keysByTerm.set(term, new SegmentedMap<true>().set(keys, true).set(key, true));
        bytes += KEY_SET_BYTES;
      }
    }
    return bytes;
  }

  remove(key: string): number {
    const terms = listOf(this.#termsByKey.get(key));
    if (terms.length === 0) return 0;
    let bytes = bytesOf(key, terms);
    this.#termsByKey.delete(key);
    for (const term of terms) {
      const keys = this.#keysByTerm.get(term);
      const isLast = typeof keys === 'object' ? keys.delete(key) && keys.size === 0 : keys === key;
      if (!isLast) continue;
      this.#keysByTerm.delete(term);
      if (typeof keys === 'object') bytes += KEY_SET_BYTES;
    }
    return -bytes;
  }
}
