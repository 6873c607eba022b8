import {
  encoding,
  type Page,
  type PageOptions,
  type PrefixOptions,
  rules,
  type StandardSchema,
} from '@uncorded/store';
import { bytesOf } from './entry.js';
import type { PresenceChannel } from './presence-channel.js';
import { type PresenceEntry, shown } from './roster.js';
import type { PresenceChange, PresenceWatchOptions } from './watchers.js';

/** A page ends early once its entries reach this. */
const MAX_PAGE_BYTES = 4 * 1024 * 1024;

export interface PresenceOptions<T = unknown, Input = T> {
  /** Checks each value that this member tracks. */
  schema?: StandardSchema<Input, T>;
}

/** One entry. Once it has left, neither call changes anything. */
export interface Tracked<Input = unknown> extends Disposable {
  update(value: Input): void;
  leave(): void;
}

/** Who is online. An entry shows on every member for as long as the one that tracks it is alive. */
export class Presence<T = unknown, Input = T> {
  readonly name: string;
  readonly #channel: PresenceChannel;
  readonly #schema: StandardSchema<Input, T> | undefined;

  constructor(channel: PresenceChannel, name: string, { schema }: PresenceOptions<T, Input> = {}) {
    this.name = rules.checkName(name);
    this.#channel = channel;
    this.#schema = schema;
  }

  /** How many keys anyone tracks. */
  get size(): number {
    return this.#channel.roster.sizeOf(this.name);
  }

  /** Adds an entry beside any that the key has, here or on other members. */
  track(key: string, value?: Input): Tracked<Input> {
    const channel = this.#channel;
    rules.checkKey(key, channel.valueLimits);
    const entry = channel.track(this.name, key, this.#encoded(value));
    const leave = () => channel.leave(entry);
    return {
      update: (next) => channel.update(entry, this.#encoded(next)),
      leave,
      [Symbol.dispose]: leave,
    };
  }

  get(key: string): PresenceEntry<T>[] {
    return shown(this.#entriesOf(key));
  }

  has(key: string): boolean {
    return this.#entriesOf(key).size > 0;
  }

  /** In order of key. */
  *keys(options?: PrefixOptions): Generator<string, void> {
    const { prefix = '' } = rules.checkOptions(options, ['prefix']);
    yield* this.#channel.roster.keysOf(this.name, prefix);
  }

  /** One page of the keys with their entries, in order of key. */
  async page(options?: PageOptions): Promise<Page<[key: string, entries: PresenceEntry<T>[]]>> {
    const checked = rules.checkOptions(options, ['prefix', 'after', 'limit']);
    const { prefix, after, limit } = rules.checkPage(checked);
    const first = after !== undefined && after >= prefix ? `${after}\0` : prefix;
    const { roster } = this.#channel;
    const items: [string, PresenceEntry<T>[]][] = [];
    let bytes = 0;
    for (const key of roster.keysFrom(this.name, first)) {
      if (!key.startsWith(prefix)) break;
      if (items.length === limit || bytes >= MAX_PAGE_BYTES)
        return { items, next: items.at(-1)![0] };
      const entries = roster.entriesOf(this.name, key);
      for (const entry of entries) bytes += bytesOf(entry);
      items.push([key, shown(entries)]);
    }
    return { items };
  }

  /** Reports each change, wherever it was made. Returns the function that ends it. */
  watch(
    listener: (change: PresenceChange<T>) => unknown,
    options?: PresenceWatchOptions,
  ): () => void {
    this.#channel.checkOpen();
    const untyped = listener as (change: PresenceChange) => unknown;
    return this.#channel.watchers.add(this.name, untyped, options);
  }

  #entriesOf(key: string) {
    rules.checkKey(key, this.#channel.valueLimits);
    return this.#channel.roster.entriesOf(this.name, key);
  }

  #encoded(given: unknown): string {
    const value = this.#schema ? rules.validate(this.#schema, given) : given;
    return value === undefined ? '' : encoding.encode(value, this.#channel.valueLimits);
  }
}
