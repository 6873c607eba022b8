import { createHash } from 'node:crypto';
import { codeOf } from '@uncorded/error';
import type { Db } from '@uncorded/member';
import { boundedTable, type Table } from './tables.js';

/** Begins the map's key for an entry whose own key is too long. Its value is `[key, value]`. */
const HASHED = '$uncorded:hashed:';
const MAX_MAP_NAME_LENGTH = 256;
const MAX_CACHE_NAME_LENGTH = 200;

// UTF-8 would give all lone surrogates the same bytes.
const hashedKey = (text: string) =>
  HASHED + createHash('sha256').update(text, 'utf16le').digest('base64url');
const HASHED_KEY_LENGTH = hashedKey('').length;

/** The entries of one namespace. Unlike a map or a cache, it takes keys and names of any length. */
export class Entries {
  readonly #table: Table;

  constructor(db: Db, name: string, namespace = '', maxBytes?: number) {
    const whole = `${name}:${namespace}`;
    const within = (length: number) =>
      whole.length <= length ? whole : `keyv:${hashedKey(whole)}`;
    const map = db.createMap(within(MAX_MAP_NAME_LENGTH));
    this.#table =
      maxBytes === undefined
        ? map
        : boundedTable(db.createCache(within(MAX_CACHE_NAME_LENGTH), { maxBytes }), map);
  }

  get(key: string): unknown {
    const held = this.#heldKey(key);
    const value = this.#table.get(held);
    return held === key ? value : (value as [string, unknown] | undefined)?.[1];
  }

  has(key: string): boolean {
    return this.#table.has(this.#heldKey(key));
  }

  set(key: string, value: unknown, ttl: number | undefined): void {
    try {
      if (!key.startsWith(HASHED)) return void this.#table.set(key, value, { ttl });
    } catch (error) {
      if (codeOf(error) !== 'KEY_TOO_LARGE') throw error;
    }
    this.#table.set(hashedKey(key), [key, value], { ttl });
  }

  delete(key: string): boolean {
    return this.#table.delete(this.#heldKey(key));
  }

  clear(): void {
    this.#table.clear();
  }

  /** Decodes values only as they are asked for. */
  async *[Symbol.asyncIterator](): AsyncGenerator<[string, unknown], void> {
    for await (const entry of this.#table.entries()) {
      yield entry[0].startsWith(HASHED) ? (entry[1] as [string, unknown]) : entry;
    }
  }

  /** How long a key may be is the member's option, so a long one is looked for as it is, first. */
  #heldKey(key: string): string {
    if (key.startsWith(HASHED)) return hashedKey(key);
    const isPlain = Buffer.byteLength(key) <= HASHED_KEY_LENGTH || this.#table.has(key);
    return isPlain ? key : hashedKey(key);
  }
}
