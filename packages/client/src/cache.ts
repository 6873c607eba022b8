import {
  checkName,
  itemsOf,
  type Listing,
  listing,
  type OutputOf,
  operations,
  type Page,
} from '@uncorded/api/internal';
import { ClientError } from './errors.js';
import type { Failover } from './failover.js';
import { valueIn } from './keyed-collection.js';
import type { CallOptions, ListOptions, PageOptions, WriteOptions } from './options.js';
import { requestOf, send } from './requests.js';

const { cache } = operations;

export interface CacheWriteOptions extends WriteOptions {
  /** Milliseconds to live. The default is the cache's, if the member has opened it. */
  ttl?: number;
  tags?: readonly string[];
}

/** A cache, without `fetch`: only a member can take the turn to compute. */
export class RemoteCache<V = unknown> {
  readonly name: string;
  readonly #failover: Failover;

  constructor(failover: Failover, name: string) {
    this.name = checkName(name, ClientError);
    this.#failover = failover;
  }

  async get(key: string, options: CallOptions = {}): Promise<V | undefined> {
    return valueIn(
      await this.#failover.find(requestOf(cache.get, { name: this.name, key }, options)),
    );
  }

  async has(key: string, options: CallOptions = {}): Promise<boolean> {
    return (await this.get(key, options)) !== undefined;
  }

  async set(key: string, value: V, options: CacheWriteOptions = {}): Promise<void> {
    await send(this.#failover, cache.set, { name: this.name, key, body: value }, options);
  }

  async delete(key: string, options: WriteOptions = {}): Promise<void> {
    await send(this.#failover, cache.delete, { name: this.name, key }, options);
  }

  async invalidate(tag: string, options: WriteOptions = {}): Promise<void> {
    await send(this.#failover, cache.invalidate, { name: this.name, tag }, options);
  }

  async clear(options: WriteOptions = {}): Promise<void> {
    await send(this.#failover, cache.clear, { name: this.name }, options);
  }

  /** Of the member at `url`, or else of the one that it talks to. */
  stats(options: CallOptions & { url?: string } = {}): Promise<OutputOf<typeof cache.stats>> {
    return send(this.#failover, cache.stats, { name: this.name }, options);
  }

  async page(options: PageOptions = {}): Promise<Page<[key: string, value: V]>> {
    const page = await send(this.#failover, cache.page, { name: this.name }, options);
    return { ...page, items: page.items.map(({ key, value }) => [key, value as V]) };
  }

  entries(options: ListOptions = {}): Listing<[key: string, value: V]> {
    return listing(() => itemsOf((position) => this.page({ ...options, ...position })));
  }
}
