import type { MemberApi } from '@uncorded/member';
import { rules, type ValueMap } from '@uncorded/store';
import { Coherence } from '../common/coherence.js';

export interface KeyvStoreOptions {
  /** Stores with the same name and namespace share their data. The default is `keyv`. */
  name?: string;
}

interface KeyvEntry {
  key: string;
  value: unknown;
  /** In milliseconds. */
  ttl?: number | undefined;
}

/** A store for Keyv, with a map for each namespace. Keyv 6 knows it by its `async` methods. */
export class KeyvStore {
  /** Keyv sets it. */
  namespace: string | undefined = undefined;
  /** Keyv 5 offers `iterator` only for the dialects on a list of its own. */
  readonly opts = { dialect: 'redis' };
  readonly #db: MemberApi;
  readonly #name: string;
  readonly #coherence: Coherence;

  constructor(db: MemberApi, options?: KeyvStoreOptions) {
    const { name = 'keyv' } = rules.checkOptions(options, ['name']);
    this.#db = db;
    this.#name = rules.checkName(name);
    this.#coherence = new Coherence(db);
  }

  async get<Value>(key: string): Promise<Value | undefined> {
    return (await this.#freshMap<Value>()).get(key);
  }

  async getMany<Value>(keys: string[]): Promise<(Value | undefined)[]> {
    const map = await this.#freshMap<Value>();
    return keys.map((key) => map.get(key));
  }

  async has(key: string): Promise<boolean> {
    return (await this.#freshMap()).has(key);
  }

  async hasMany(keys: string[]): Promise<boolean[]> {
    const map = await this.#freshMap();
    return keys.map((key) => map.has(key));
  }

  async set(key: string, value: unknown, ttl?: number): Promise<boolean> {
    await this.setMany([{ key, value, ttl }]);
    return true;
  }

  // biome-ignore lint/suspicious/noExplicitAny: Keyv 5 types the result as void, and returns it as its boolean[].
  async setMany(entries: KeyvEntry[]): Promise<any> {
    const map = await this.#freshMap();
    for (const { key, value, ttl } of entries) map.set(key, value, { ttl });
    await this.#coherence.confirm();
    return entries.map(() => true);
  }

  async delete(key: string): Promise<boolean> {
    return this.deleteMany([key]);
  }

  /** Whether any of them was there. */
  async deleteMany(keys: string[]): Promise<boolean> {
    const map = await this.#freshMap();
    const deleted = keys.filter((key) => map.delete(key));
    await this.#coherence.confirm();
    return deleted.length > 0;
  }

  async clear(): Promise<void> {
    (await this.#freshMap()).clear();
    await this.#coherence.confirm();
  }

  async *iterator<Value>(): AsyncGenerator<[string, Awaited<Value>], void> {
    yield* (await this.#freshMap<Awaited<Value>>()).entries();
  }

  /** Keyv listens for errors of a connection. Here each error rejects its own call. */
  on(_event: string, _listener: (...details: unknown[]) => void): this {
    return this;
  }

  /**
   * A miss does not sync: a cache has many, and a write has waited for every peer that answers.
   * Writes wait here too, to keep their order, and since a write replaces only what it has seen.
   */
  async #freshMap<Value>(): Promise<ValueMap<Value>> {
    const map = this.#db.createMap<Value>(`${this.#name}:${this.namespace ?? ''}`);
    await this.#coherence.refresh();
    return map;
  }
}

export function keyvStore(db: MemberApi, options?: KeyvStoreOptions): KeyvStore {
  return new KeyvStore(db, options);
}
