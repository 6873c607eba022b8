import {
  checkName,
  itemsOf,
  type Listing,
  listing,
  operations,
  type Page,
} from '@uncorded/api/internal';
import { ClientError } from './errors.js';
import { followEvents, type Gap } from './event-stream.js';
import type { Failover } from './failover.js';
import {
  type CallOptions,
  checkListener,
  checkNames,
  type ListOptions,
  type PageOptions,
} from './options.js';
import { requestOf, send } from './requests.js';

const { presence } = operations;

export interface PresenceEntry<V = unknown> {
  value: V;
  /** The id of the member that tracks it. */
  member: string;
}

export interface PresenceChange<V = unknown> {
  /** `join` is for a key's first entry, and `leave` for its last. */
  type: 'join' | 'update' | 'leave';
  key: string;
  entries: PresenceEntry<V>[];
}

export interface PresenceWatchOptions extends ListOptions {
  /** Reports a `join` for each key that is there, at first and after each gap. */
  initial?: boolean;
  /** Told of each break and failed reconnection, and of what the listener throws. */
  onError?(error: unknown): void;
}

type Item<V> = [key: string, entries: PresenceEntry<V>[]];

/** Reads who is online. Only a member can track a key. */
export class RemotePresence<V = unknown> {
  readonly name: string;
  readonly #failover: Failover;

  constructor(failover: Failover, name: string) {
    this.name = checkName(name, ClientError);
    this.#failover = failover;
  }

  async get(key: string, options: CallOptions = {}): Promise<PresenceEntry<V>[]> {
    const { entries } = await send(this.#failover, presence.get, { name: this.name, key }, options);
    return entries as PresenceEntry<V>[];
  }

  async has(key: string, options: CallOptions = {}): Promise<boolean> {
    return (await this.get(key, options)).length > 0;
  }

  async size(options: CallOptions = {}): Promise<number> {
    return (await send(this.#failover, presence.size, { name: this.name }, options)).size;
  }

  page(options: PageOptions = {}): Promise<Page<Item<V>>> {
    return this.#page(options);
  }

  entries(options: ListOptions = {}): Listing<Item<V>> {
    return listing(() => itemsOf((position) => this.page({ ...options, ...position })));
  }

  keys(options: ListOptions = {}): Listing<string> {
    const entries = this.entries(options);
    return listing(async function* () {
      for await (const [key] of entries) yield key;
    });
  }

  /** Resolves once the stream is open, with the function that ends the watch. */
  async watch(
    listener: (change: PresenceChange<V> | Gap) => unknown,
    options: PresenceWatchOptions = {},
  ): Promise<() => void> {
    checkNames(options, ['prefix', 'initial', 'signal', 'onError']);
    checkListener(listener);
    const { initial, onError, ...call } = options;
    const { path, signal } = requestOf(presence.watch, { name: this.name }, call);
    const present = (url: string, signal: AbortSignal) => this.#joins({ ...call, signal }, url);
    return followEvents(this.#failover, listener, {
      path,
      signal,
      onError,
      present: initial ? present : undefined,
    });
  }

  /** From the member that is watched, since another may be behind it. */
  async *#joins(options: ListOptions, url: string): AsyncGenerator<PresenceChange<V>> {
    const items = itemsOf((position) => this.#page({ ...options, ...position }, url));
    for await (const [key, entries] of items) yield { type: 'join', key, entries };
  }

  async #page(options: PageOptions, url?: string): Promise<Page<Item<V>>> {
    const input = { name: this.name, url };
    const page = await send(this.#failover, presence.page, input, options);
    return { ...page, items: page.items.map(({ key, entries }) => [key, entries] as Item<V>) };
  }
}
