import {
  checkIncrement,
  checkName,
  itemsOf,
  type Listing,
  listing,
  operations,
  type Page,
} from '@uncorded/api/internal';
import { ClientError, invalidOption } from './errors.js';
import type { Failover } from './failover.js';
import {
  type CallOptions,
  checkNames,
  type ListOptions,
  type PageOptions,
  type WriteOptions,
} from './options.js';
import { send } from './requests.js';

const { counters } = operations;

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
const countOf = ({ count, resetAt = Infinity }: { count: number; resetAt?: number }): Count => ({
  count,
  resetAt,
});

export class RemoteCounters {
  readonly name: string;
  readonly #failover: Failover;
  readonly #input: { name: string; window: number | undefined };

  constructor(failover: Failover, name: string, options: CountersOptions) {
    checkNames(options, ['window']);
    const { window } = options;
    if (window !== undefined && window !== Infinity && !(Number.isInteger(window) && window > 0)) {
      throw invalidOption('"window" must be a whole number of milliseconds above 0, or Infinity.');
    }
    this.name = checkName(name, ClientError);
    this.#failover = failover;
    this.#input = { name, window };
  }

  /** One that was sent and not answered is never repeated, and rejects with `OUTCOME_UNKNOWN`. */
  async increment(key: string, by = 1, options: WriteOptions = {}): Promise<Count> {
    checkIncrement(by, ClientError);
    return countOf(
      await send(this.#failover, counters.increment, { ...this.#input, key, by }, options),
    );
  }

  async get(key: string, options: CallOptions = {}): Promise<Count> {
    return countOf(await send(this.#failover, counters.get, { ...this.#input, key }, options));
  }

  /** Never repeated either. */
  async reset(key: string, options: WriteOptions = {}): Promise<void> {
    await send(this.#failover, counters.reset, { ...this.#input, key }, options);
  }

  async page(options: PageOptions = {}): Promise<Page<[key: string, count: Count]>> {
    const page = await send(this.#failover, counters.page, this.#input, options);
    return { ...page, items: page.items.map((item) => [item.key, countOf(item)]) };
  }

  async busiest(options: Omit<PageOptions, 'after'> = {}): Promise<Busiest> {
    const { items, isComplete } = await send(
      this.#failover,
      counters.busiest,
      this.#input,
      options,
    );
    return { items: items.map((item) => [item.key, countOf(item)]), isComplete };
  }

  entries(options: ListOptions = {}): Listing<[key: string, count: Count]> {
    return listing(() => itemsOf((position) => this.page({ ...options, ...position })));
  }
}
