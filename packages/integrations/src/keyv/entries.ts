import { createHash } from 'node:crypto';
import { codeOf } from '@uncorded/error';
import type { Db } from '@uncorded/member';
import type { ValueMap } from '@uncorded/store';

/** Begins the map's key for an entry whose own key is too long. Its value is `[key, value]`. */
const HASHED = '$uncorded:hashed:';
const MAX_MAP_NAME_LENGTH = 256;

// UTF-8 would give all lone surrogates the same bytes.
const hashedKey = (text: string) =>
  HASHED + createHash('sha256').update(text, 'utf16le').digest('base64url');
const HASHED_KEY_LENGTH = hashedKey('').length;

/** The entries of one namespace, in a map. Unlike the map, it takes keys and names of any length. */
export class Entries {
  readonly #map: ValueMap;

  constructor(db: Db, name: string, namespace = '') {
    const whole = `${name}:${namespace}`;
    const fits = whole.length <= MAX_MAP_NAME_LENGTH;
    this.#map = db.createMap(fits ? whole : `keyv:${hashedKey(whole)}`);
  }

  get(key: string): unknown {
    const held = this.#heldKey(key);
    const value = this.#map.get(held);
    return held === key ? value : (value as [string, unknown] | undefined)?.[1];
  }

  has(key: string): boolean {
    return this.#map.has(this.#heldKey(key));
  }

  set(key: string, value: unknown, ttl: number | undefined): void {
    try {
      if (!key.startsWith(HASHED)) return void this.#map.set(key, value, { ttl });
    } catch (error) {
      if (codeOf(error) !== 'KEY_TOO_LARGE') throw error;
    }
    this.#map.set(hashedKey(key), [key, value], { ttl });
  }

  delete(key: string): boolean {
    return this.#map.delete(this.#heldKey(key));
  }

  clear(): void {
    this.#map.clear();
  }

  /** Decodes each value only when it is asked for. */
  *[Symbol.iterator](): Generator<[string, unknown], void> {
    for (const entry of this.#map) {
      yield entry[0].startsWith(HASHED) ? (entry[1] as [string, unknown]) : entry;
    }
  }

  /** How long a key may be is the member's option, so a long one is looked for as it is, first. */
  #heldKey(key: string): string {
    if (key.startsWith(HASHED)) return hashedKey(key);
    const isPlain = Buffer.byteLength(key) <= HASHED_KEY_LENGTH || this.#map.has(key);
    return isPlain ? key : hashedKey(key);
  }
}
