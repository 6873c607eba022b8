import { performance } from 'node:perf_hooks';
import type { Db } from '@uncorded/member';
import { rules } from '@uncorded/store';
import { Coherence } from '../common/coherence.js';
import { Entries } from './entries.js';
import { Owner } from './owner.js';

export interface KeyvStoreOptions {
  /** Stores with the same name and namespace share their data. The default is `keyv`. */
  name?: string;
  /** Makes each namespace a cache of this size, which evicts. Without it, everything is kept. */
  maxBytes?: number;
}

interface KeyvEntry {
  key: string;
  value: unknown;
  /** In milliseconds. */
  ttl?: number | undefined;
}

// biome-ignore lint/suspicious/noExplicitAny: Keyv 5 and 6 give these calls different types.
type BatchCall = any;

/** A store for one Keyv, with a map or a cache for its namespace. Keyv 6 knows it by its `async` methods. */
class KeyvStore {
  readonly #db: Db;
  readonly #name: string;
  readonly #maxBytes: number | undefined;
  readonly #owner = new Owner();
  readonly #refresh: () => Promise<void>;
  readonly #confirm: () => Promise<void>;
  readonly #confirmNew: () => Promise<void>;
  #opened: { namespace: string | undefined; entries: Entries } | undefined;

  constructor(db: Db, options?: KeyvStoreOptions) {
    const { name = 'keyv', maxBytes } = rules.checkOptions(options, ['name', 'maxBytes']);
    const coherence = new Coherence(db);
    this.#db = db;
    this.#name = rules.checkName(name);
    this.#maxBytes = rules.checkCacheBytes(maxBytes);
    this.#refresh = batched(() => coherence.refresh());
    this.#confirm = batched(() => coherence.confirm());
    this.#confirmNew = batched(() => coherence.confirm({ isNew: true }));
  }

  /** Keyv sets it. */
  get namespace(): string | undefined {
    return this.#owner.namespace;
  }

  set namespace(namespace: string | undefined) {
    this.#owner.setNamespace(namespace);
  }

  /** Keyv 5 offers `iterator` only for the dialects on a list of its own. */
  get opts(): { dialect: string } {
    this.#owner.optsRead();
    return { dialect: 'redis' };
  }

  /** With none, Keyv 6 gives lifetimes as Keyv 5 does. */
  get capabilities(): undefined {
    return void this.#owner.capabilitiesRead();
  }

  /**
   * Without these two, Keyv 5 makes a call for each key, which is right in all its releases. With
   * them, some leave out the keys' prefix, and all want one result for a whole `deleteMany`.
   */
  get setMany(): BatchCall {
    return this.#owner.version === 5 ? undefined : this.#setMany;
  }

  get deleteMany(): BatchCall {
    return this.#owner.version === 5 ? undefined : this.#deleteMany;
  }

  async get<Value>(key: string): Promise<Value | undefined> {
    return (await this.#freshEntries()).get(String(key)) as Value | undefined;
  }

  async getMany<Value>(keys: string[]): Promise<(Value | undefined)[]> {
    const entries = await this.#freshEntries();
    return keys.map((key) => entries.get(String(key)) as Value | undefined);
  }

  async has(key: string): Promise<boolean> {
    return (await this.#freshEntries()).has(String(key));
  }

  async hasMany(keys: string[]): Promise<boolean[]> {
    const entries = await this.#freshEntries();
    return keys.map((key) => entries.has(String(key)));
  }

  async set(key: string, value: unknown, ttl?: number): Promise<boolean> {
    await this.#setMany([{ key, value, ttl }]);
    return true;
  }

  async delete(key: string): Promise<boolean> {
    return (await this.#deleteMany([key])).includes(true);
  }

  async clear(): Promise<void> {
    (await this.#freshEntries()).clear();
    await this.#confirm();
  }

  async *iterator<Value>(): AsyncGenerator<[string, Awaited<Value>], void> {
    yield* (await this.#freshEntries()) as AsyncIterable<[string, Awaited<Value>]>;
  }

  /** Keyv listens for errors of a connection. Here each error rejects its own call. */
  on(_event: string, _listener: (...details: unknown[]) => void): this {
    this.#owner.listenerAdded();
    return this;
  }

  async #setMany(written: KeyvEntry[]): Promise<boolean[]> {
    const calledAtMs = performance.now();
    const entries = await this.#freshEntries();
    // Keyv counts a lifetime from the call, and takes anything but a number for none.
    const waitedMs = performance.now() - calledAtMs;
    const areNew = written.every(({ key }) => !entries.has(String(key)));
    for (const { key, value, ttl } of written) {
      const hasTtl = typeof ttl === 'number' && !Number.isNaN(ttl);
      entries.set(String(key), value, hasTtl ? ttl - waitedMs : undefined);
    }
    await (areNew ? this.#confirmNew() : this.#confirm());
    return written.map(() => true);
  }

  async #deleteMany(keys: string[]): Promise<boolean[]> {
    const entries = await this.#freshEntries();
    const results = keys.map((key) => entries.delete(String(key)));
    await this.#confirm();
    return results;
  }

  /**
   * A miss does not sync: a cache has many, and a write has waited for every peer that answers.
   * Writes wait here too, to keep their order, and since a write replaces only what it has seen.
   */
  async #freshEntries(): Promise<Entries> {
    const { namespace } = this;
    if (!this.#opened || this.#opened.namespace !== namespace) {
      const entries = new Entries(this.#db, this.#name, namespace, this.#maxBytes);
      this.#opened = { namespace, entries };
    }
    const { entries } = this.#opened;
    await this.#refresh();
    return entries;
  }
}

/** Calls that are made together share one `run`, which starts after the last of them. */
function batched(run: () => Promise<void>): () => Promise<void> {
  let next: Promise<void> | undefined;
  const start = () => {
    next = undefined;
    return run();
  };
  return () => {
    next ??= Promise.resolve().then(start);
    return next;
  };
}

export function keyvStore(db: Db, options?: KeyvStoreOptions): KeyvStore {
  return new KeyvStore(db, options);
}

export type { KeyvStore };
