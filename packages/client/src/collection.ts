import {
  checkName,
  DEFAULT_WAIT_MS,
  itemsOf,
  type Listing,
  listing,
  operations,
  type Page,
} from '@uncorded/api/internal';
import type { Answer } from './attempt.js';
import { ClientError, hasCode, invalidOption } from './errors.js';
import type { Failover } from './failover.js';
import { limits } from './limits.js';
import {
  type CallOptions,
  checkDuration,
  checkNames,
  type ListOptions,
  type PageOptions,
  type WaitOptions,
  type WriteOptions,
} from './options.js';
import { requestOf, send } from './requests.js';
import {
  type NarrowingListener,
  type WatchedChange,
  type WatchedKind,
  type WatchOptions,
  watch,
} from './watch.js';

/** Which member to list, and whether to leave the values out. */
interface Source {
  url?: string;
  values?: false;
}

const tables = { map: operations.map, set: operations.set, 'session-map': operations.sessionMap };

/** What maps, session maps and sets have in common. `Item` is what iterating gives. */
export abstract class RemoteCollection<V, Item, Kind extends WatchedKind = 'map' | 'set'>
  implements AsyncIterable<Item>
{
  readonly name: string;
  protected readonly failover: Failover;
  readonly #kind: Kind;
  /** A set's are called as a map's are. */
  readonly #table: Pick<typeof operations.map, 'page' | 'get' | 'delete'>;

  constructor(failover: Failover, kind: Kind, name: string) {
    this.name = checkName(name, ClientError);
    this.failover = failover;
    this.#kind = kind;
    this.#table = tables[kind] as typeof operations.map;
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
    const all = await send(
      this.failover,
      operations.store.list,
      {},
      { ...options, kind: this.#kind },
    );
    return all.find(({ name }) => name === this.name)?.size ?? 0;
  }

  page(options: PageOptions = {}): Promise<Page<Item>> {
    return this.#page(options);
  }

  entries(options: ListOptions = {}): Listing<Item> {
    return listing(() => this.#list(options, (item) => item));
  }

  keys(options: ListOptions = {}): Listing<string> {
    const keyOf = (item: Item) => this.pairOf(item)[0];
    return listing(() => this.#list(options, keyOf, { values: false }));
  }

  values(options: ListOptions = {}): Listing<V> {
    return listing(() => this.#list(options, (item) => this.pairOf(item)[1]));
  }

  [Symbol.asyncIterator](): AsyncIterator<Item> {
    return this.entries()[Symbol.asyncIterator]();
  }

  /** Lists the keys and deletes each, so a failure may leave some. */
  async clear(options: ListOptions & WriteOptions = {}): Promise<void> {
    checkNames(options, ['prefix', ...this.#table.delete.optionNames]);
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

  protected read(key: string, options: CallOptions, input?: { wait?: number; siblings?: boolean }) {
    return this.failover.find(
      requestOf(this.#table.get, { name: this.name, key, ...input }, options),
    );
  }

  protected wait(key: string, options: WaitOptions): Promise<Answer | undefined> {
    checkNames(options, ['timeout', 'signal']);
    const wait = checkDuration('timeout', options.timeout ?? DEFAULT_WAIT_MS);
    return this.read(key, { signal: options.signal }, { wait });
  }

  protected erase(key: string, options: WriteOptions): Promise<Answer | undefined> {
    return this.failover.find(requestOf(this.#table.delete, { name: this.name, key }, options));
  }

  async #page(options: PageOptions, { url, values }: Source = {}): Promise<Page<Item>> {
    const request = requestOf(this.#table.page, { name: this.name, values }, options);
    const page = await this.failover.json<Page<unknown>>({ ...request, url });
    return { ...page, items: page.items.map((listed) => this.itemOf(listed)) };
  }

  async *#list<T>(
    options: ListOptions,
    pick: (item: Item) => T,
    source?: Source,
  ): AsyncGenerator<T> {
    checkNames(options, ['prefix', 'signal']);
    for await (const item of itemsOf((position) => this.#page({ ...options, ...position }, source)))
      yield pick(item);
  }
}
