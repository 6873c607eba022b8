import type { Page } from './collection.js';
import { ClientError, invalidOption } from './errors.js';
import type { Call, Failover } from './failover.js';
import { limits } from './limits.js';
import { type Listing, listing } from './listing.js';
import {
  type CallOptions,
  checkNames,
  confirmation,
  escapeKey,
  escapeName,
  type ListOptions,
  type PageOptions,
  type Query,
  type WriteOptions,
  withQuery,
  writeOptionNames,
} from './options.js';

export interface CountersOptions {
  /** Milliseconds, or `Infinity`. Needed unless the member has opened or holds these counters. */
  window?: number;
}

export interface Count {
  count: number;
  /** When the window ends, in milliseconds since 1970. */
  resetAt: number;
}

export interface Busiest {
  /** The highest count first. */
  items: [key: string, count: Count][];
  /** False if there were too many keys to look at them all. */
  isComplete: boolean;
}

/** A member leaves out the end of a window that has none. */
type SentCount = { count: number; resetAt?: number };

const countOf = ({ count, resetAt = Infinity }: SentCount): Count => ({ count, resetAt });

export class RemoteCounters {
  readonly name: string;
  readonly #failover: Failover;
  readonly #path: string;
  readonly #window: Query[string];

  constructor(failover: Failover, name: string, options: CountersOptions) {
    checkNames(options, ['window']);
    const { window } = options;
    if (window !== undefined && window !== Infinity && !(Number.isInteger(window) && window > 0)) {
      throw invalidOption('"window" must be a whole number of milliseconds above 0, or Infinity.');
    }
    this.name = name;
    this.#failover = failover;
    this.#path = `/v1/counters/${escapeName(name)}`;
    this.#window = window === Infinity ? 'never' : window;
  }

  /** One that was sent and not answered is never repeated, and rejects with `OUTCOME_UNKNOWN`. */
  async increment(key: string, by = 1, options: WriteOptions = {}): Promise<Count> {
    if (!Number.isSafeInteger(by)) {
      const message = `An increment must be a whole number within ±${Number.MAX_SAFE_INTEGER}.`;
      throw new ClientError('INVALID_VALUE', message);
    }
    const call = this.#write('POST', `/${escapeKey(key)}/increment`, options, { by });
    return countOf(await this.#failover.json<SentCount>(call));
  }

  async get(key: string, options: CallOptions = {}): Promise<Count> {
    checkNames(options, ['signal']);
    const path = this.#pathTo(`/${escapeKey(key)}`);
    return countOf(
      await this.#failover.json<SentCount>({ method: 'GET', path, signal: options.signal }),
    );
  }

  /** Never repeated either: a second reset would forget the increments in between. */
  async reset(key: string, options: WriteOptions = {}): Promise<void> {
    await this.#failover.send(this.#write('DELETE', `/${escapeKey(key)}`, options));
  }

  async page(options: PageOptions = {}): Promise<Page<[key: string, count: Count]>> {
    checkNames(options, ['prefix', 'after', 'limit', 'signal']);
    const { signal, ...query } = options;
    const call = { method: 'GET', path: this.#pathTo('', query), signal };
    const page = await this.#failover.json<Page<SentCount & { key: string }>>(call);
    return { ...page, items: page.items.map((item) => [item.key, countOf(item)]) };
  }

  async busiest(options: Omit<PageOptions, 'after'> = {}): Promise<Busiest> {
    checkNames(options, ['prefix', 'limit', 'signal']);
    const { signal, ...query } = options;
    const path = withQuery(`/v1/busiest/counters/${escapeName(this.name)}`, {
      ...query,
      window: this.#window,
    });
    const { items, isComplete } = await this.#failover.json<{
      items: (SentCount & { key: string })[];
      isComplete: boolean;
    }>({ method: 'GET', path, signal });
    return { items: items.map((item) => [item.key, countOf(item)]), isComplete };
  }

  entries(options: ListOptions = {}): Listing<[key: string, count: Count]> {
    return listing(() => this.#list(options));
  }

  async *#list(options: ListOptions): AsyncGenerator<[string, Count]> {
    checkNames(options, ['prefix', 'signal']);
    let after: string | undefined;
    do {
      const page = await this.page({ ...options, after, limit: limits.pageItems });
      yield* page.items;
      after = page.next;
    } while (after !== undefined);
  }

  #write(method: string, rest: string, options: WriteOptions, more: Query = {}): Call {
    checkNames(options, writeOptionNames);
    const { query, waitMs } = confirmation(options);
    const path = this.#pathTo(rest, { ...more, ...query });
    return { method, path, waitMs, signal: options.signal, isRepeatable: false };
  }

  #pathTo(rest: string, query: Query = {}): string {
    return withQuery(this.#path + rest, { ...query, window: this.#window });
  }
}
