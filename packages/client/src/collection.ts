import { listCollections } from './catalogue.js';
import { hasCode, invalidOption } from './errors.js';
import type { Answer, Failover } from './failover.js';
import { limits } from './limits.js';
import { type Listing, listing } from './listing.js';
import {
  type CallOptions,
  checkDuration,
  checkNames,
  confirmation,
  DEFAULT_WAIT_MS,
  escapeKey,
  escapeName,
  type ListOptions,
  type PageOptions,
  type Query,
  type WaitOptions,
  type WriteOptions,
  withQuery,
  writeOptionNames,
} from './options.js';
import {
  type NarrowingListener,
  type WatchedChange,
  type WatchedKind,
  type WatchOptions,
  watch,
} from './watch.js';

export interface Page<T> {
  items: T[];
  /** Pass it as `after`. The last page has none. */
  next?: string;
}

/** Which member to list, and whether to leave the values out. */
interface Source {
  url?: string;
  values?: 'false';
}

/** What maps, session maps and sets have in common. `Item` is what iterating gives. */
export abstract class RemoteCollection<V, Item, Kind extends WatchedKind = 'map' | 'set'>
  implements AsyncIterable<Item>
{
  readonly name: string;
  protected readonly failover: Failover;
  protected readonly path: string;
  readonly #kind: Kind;

  constructor(failover: Failover, kind: Kind, name: string) {
    this.name = name;
    this.failover = failover;
    this.path = `/v1/${kind}s/${escapeName(name)}`;
    this.#kind = kind;
  }

  /** Turns an item as the member lists it into one as the caller gets it. */
  protected abstract itemOf(listed: unknown): Item;
  protected abstract pairOf(item: Item): [key: string, value: V];

  async has(key: string, options: CallOptions = {}): Promise<boolean> {
    try {
      return (await this.read(key, options)) !== undefined;
    } catch (error) {
      if (hasCode(error, 'CONFLICT')) return true;
      throw error;
    }
  }

  /** A time, `Infinity` for never, or `undefined` for a key that is not there. */
  async expiresAt(key: string, options: CallOptions = {}): Promise<number | undefined> {
    const answer = await this.read(key, options);
    return answer && Number(answer.headers['uncorded-expires-at'] ?? Infinity);
  }

  async size(options: CallOptions = {}): Promise<number> {
    checkNames(options, ['signal']);
    const all = await listCollections(this.failover, { ...options, kind: this.#kind });
    return all.find(({ name }) => name === this.name)?.size ?? 0;
  }

  async page(options: PageOptions = {}): Promise<Page<Item>> {
    checkNames(options, ['prefix', 'after', 'limit', 'signal']);
    return this.#page(options);
  }

  entries(options: ListOptions = {}): Listing<Item> {
    return listing(() => this.#list(options, (item) => item));
  }

  keys(options: ListOptions = {}): Listing<string> {
    const keyOf = (item: Item) => this.pairOf(item)[0];
    return listing(() => this.#list(options, keyOf, { values: 'false' }));
  }

  values(options: ListOptions = {}): Listing<V> {
    return listing(() => this.#list(options, (item) => this.pairOf(item)[1]));
  }

  [Symbol.asyncIterator](): AsyncIterator<Item> {
    return this.entries()[Symbol.asyncIterator]();
  }

  /** Lists the keys and deletes each, so a failure may leave some. */
  async clear(options: ListOptions & WriteOptions = {}): Promise<void> {
    checkNames(options, ['prefix', ...writeOptionNames]);
    const { prefix, ...write } = options;
    if ('prefix' in options && typeof prefix !== 'string') {
      throw invalidOption('"prefix" must be a string, or left out to clear everything.');
    }
    const batch: string[] = [];
    const erase = () => Promise.all(batch.splice(0).map((key) => this.erase(key, write)));
    for await (const key of this.keys({ prefix, signal: write.signal })) {
      if (batch.push(key) === limits.concurrentDeletes) await erase();
    }
    await erase();
  }

  /** With `initial`, existing entries come as `set` events: first, and after each reconnection. */
  async watch(
    listener: NarrowingListener<V, Kind>,
    options: WatchOptions & { initial?: boolean } = {},
  ): Promise<() => void> {
    checkNames(options, ['prefix', 'initial', 'signal', 'onError']);
    const about = { type: 'set', local: false, collection: this.name, kind: this.#kind } as const;
    const changeOf = (item: Item): WatchedChange<V, Kind> => {
      const [key, value] = this.pairOf(item);
      return { ...about, key, value };
    };
    const present = (url: string, signal: AbortSignal) =>
      this.#list({ prefix: options.prefix, signal }, changeOf, { url });
    return watch(this.failover, listener, {
      ...options,
      collection: this.name,
      kind: this.#kind,
      present: options.initial ? present : undefined,
    });
  }

  protected keyPath(key: string): string {
    return `${this.path}/${escapeKey(key)}`;
  }

  protected read(key: string, options: CallOptions, query: Query = {}) {
    checkNames(options, ['signal']);
    const path = withQuery(this.keyPath(key), query);
    return this.failover.find({ method: 'GET', path, signal: options.signal });
  }

  protected wait(key: string, options: WaitOptions): Promise<Answer | undefined> {
    checkNames(options, ['timeout', 'signal']);
    const waitMs = checkDuration('timeout', options.timeout ?? DEFAULT_WAIT_MS);
    const path = withQuery(this.keyPath(key), { wait: waitMs });
    return this.failover.find({ method: 'GET', path, waitMs, signal: options.signal });
  }

  protected erase(key: string, options: WriteOptions): Promise<Answer | undefined> {
    checkNames(options, writeOptionNames);
    const { query, waitMs } = confirmation(options);
    const path = withQuery(this.keyPath(key), query);
    return this.failover.find({ method: 'DELETE', path, waitMs, signal: options.signal });
  }

  async #page({ signal, url, ...query }: PageOptions & Source): Promise<Page<Item>> {
    const path = withQuery(this.path, query);
    const page = await this.failover.json<Page<unknown>>({ method: 'GET', path, signal, url });
    return { ...page, items: page.items.map((listed) => this.itemOf(listed)) };
  }

  async *#list<T>(
    options: ListOptions,
    pick: (item: Item) => T,
    source?: Source,
  ): AsyncGenerator<T> {
    checkNames(options, ['prefix', 'signal']);
    let after: string | undefined;
    do {
      const page = await this.#page({ ...options, ...source, after, limit: limits.pageItems });
      for (const item of page.items) yield pick(item);
      after = page.next;
    } while (after !== undefined);
  }
}
