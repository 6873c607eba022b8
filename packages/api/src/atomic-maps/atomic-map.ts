import { checkOptions } from '@uncorded/error/internal';
import {
  type AtomicCallOptions,
  checkIncrement,
  checkWait,
  type ExpiryOptions,
  type HandleContext,
} from '../handle.js';
import { itemsOf, type Listing, listing, type Page } from '../listing.js';
import { DEFAULT_MAJORITY_MS } from '../table/fields.js';
import type { Calls } from '../table/operation.js';
import { type Merger, Rider, writeMerged } from './merged-write.js';
import { atomicMap } from './operations.js';
import { updatesOf } from './updates.js';
import type { AtomicChange, MemberWatching, Watching } from './watching.js';

/** A read that `waitFor` begins near its deadline gets this long to reach a majority. */
const LEAST_READ_MS = 1000;

export interface AtomicWriteOptions extends AtomicCallOptions, ExpiryOptions {}

export interface AtomicPageOptions extends AtomicCallOptions {
  prefix?: string;
  /** The `next` of the page before. */
  after?: string;
  limit?: number;
}

export interface Versioned<T> {
  value: T;
  /** It grows with each write, and is never used again. */
  version: number;
}

export interface AtomicEntry<T> extends Versioned<T> {
  /** By its writer's clock. `Infinity` is never. */
  expiresAt: number;
}

/** What is there afterwards. */
export interface Contest<T> extends Versioned<T> {
  won: boolean;
}

/** The same, where a lost contest may find nothing there. */
export type Comparison<T> = Contest<T> | { won: false; value: undefined; version: undefined };

export type AtomicMapCalls = Calls<typeof atomicMap>;

/** A map whose calls are linearizable: each takes effect at one instant, for every member alike. */
export class AtomicMap<T = unknown, Input = T, Watch extends Watching = MemberWatching> {
  readonly kind = 'atomic-map';
  readonly name: string;
  readonly #context: HandleContext;
  readonly #calls: AtomicMapCalls;
  readonly #watch: AtomicMap<unknown, unknown, Watch>['watch'];
  readonly #merger: Merger | undefined;

  constructor(
    context: HandleContext,
    calls: AtomicMapCalls,
    name: string,
    watch: AtomicMap<unknown, unknown, Watch>['watch'],
    merger?: Merger,
  ) {
    this.#merger = merger;
    this.#watch = watch;
    this.name = name;
    this.#context = context;
    this.#calls = calls;
  }

  async get(key: string, options?: AtomicCallOptions): Promise<AtomicEntry<T> | undefined> {
    const entry = await this.#calls.get({ name: this.name, key }, this.#checked('get', options));
    return entry && entryOf(entry);
  }

  /** As `get`, once the key is there. Gives `undefined` if it is not by the timeout. */
  async waitFor(key: string, options?: AtomicCallOptions): Promise<AtomicEntry<T> | undefined> {
    const { timeout, signal }: AtomicCallOptions = this.#checked('get', options);
    const wait = checkWait('timeout', timeout ?? DEFAULT_MAJORITY_MS, this.#context.Failure);
    const call = { timeout: LEAST_READ_MS, signal };
    const entry = await this.#calls.get({ name: this.name, key, wait }, call);
    return entry && entryOf(entry);
  }

  /** Reports each change, wherever it was made, in the log's order. Gives the function that ends the watch. */
  watch(
    listener: (change: AtomicChange<T> | Watch['event']) => unknown,
    options?: Watch['options'],
  ): Watch['result'] {
    return this.#watch(listener as (change: unknown) => unknown, options);
  }

  async set(key: string, value: Input, options?: AtomicWriteOptions): Promise<{ version: number }> {
    return await this.#calls.set(
      { name: this.name, key, body: value },
      this.#checked('set', options),
    );
  }

  setIfAbsent(key: string, value: Input, options?: AtomicWriteOptions): Promise<Contest<T>> {
    return this.compareAndSet(key, undefined, value, options) as Promise<Contest<T>>;
  }

  /** Writes only if the key has that version. `undefined` stands for a key that is not there. It keeps its expiry, unless given one. */
  async compareAndSet(
    key: string,
    version: number | undefined,
    value: Input,
    options?: AtomicWriteOptions,
  ): Promise<Comparison<T>> {
    const { name } = this;
    const checked = this.#checked('compareAndSet', options);
    const contest = await (version === undefined
      ? this.#calls.setIfAbsent({ name, key, body: value }, checked)
      : this.#calls.compareAndSet({ name, key, body: value, version }, checked));
    return { won: contest.won, value: contest.value, version: contest.version } as Comparison<T>;
  }

  /** Calls `change` again whenever another write has come between. The timeout covers all attempts. */
  async update(
    key: string,
    change: (value: T | undefined) => Input | PromiseLike<Input>,
    options?: AtomicWriteOptions,
  ): Promise<Versioned<T>> {
    const checked = this.#checked('set', options);
    this.#checkFunction(change);
    const { name } = this;
    const { clock } = this.#context;
    const rider = this.#merger?.isAvailable()
      ? new Rider(this.#merger, change, checked)
      : undefined;
    return updatesOf(this.#context).run(name, [key], checked, {
      rider,
      read: async (call): Promise<Partial<Versioned<T>> | undefined> =>
        (rider?.headStart as Versioned<T> | undefined) ?? this.get(key, call),
      change(present) {
        const next = rider?.headStart?.next as PromiseLike<Input> | undefined;
        if (rider) rider.headStart = undefined;
        return next ?? change(present?.value);
      },
      write: async (present, next, call, waiting) => {
        if (rider) {
          const write = { name, key, value: next, version: present?.version ?? 0 };
          return (await writeMerged(rider, waiting, write, { ...checked, ...call }, clock)) as
            | Versioned<T>
            | undefined;
        }
        const outcome = await this.compareAndSet(key, present?.version, next, {
          ...checked,
          ...call,
        });
        return outcome.won ? { value: outcome.value, version: outcome.version } : undefined;
      },
    });
  }

  /** As `update`, for keys that are all written at one instant. `undefined` is a missing key, both ways. */
  async updateMany(
    keys: readonly string[],
    change: (
      values: (T | undefined)[],
    ) => readonly (Input | undefined)[] | PromiseLike<readonly (Input | undefined)[]>,
    options?: AtomicWriteOptions,
  ): Promise<(T | undefined)[]> {
    const { name } = this;
    const { Failure } = this.#context;
    const checked = this.#checked('compareAndSetMany', options);
    this.#checkFunction(change);
    if (!Array.isArray(keys)) throw new Failure('INVALID_KEY', 'The keys must be an array.');
    // The caller may change its array while this waits.
    const body = [...keys];
    const valuesOf = (items: { value?: unknown }[]) =>
      items.map(({ value }) => value as T | undefined);
    return updatesOf(this.#context).run(name, body, checked, {
      read: (call) => this.#calls.getMany({ name, body }, call),
      change: (present) => change(valuesOf(present)),
      write: async (present, next, call) => {
        if (!Array.isArray(next) || next.length !== body.length) {
          throw new Failure(
            'INVALID_VALUE',
            `The function must return an array of ${body.length} values, one for each key.`,
          );
        }
        const writes = present.map(({ key, version }, at) => ({ key, version, value: next[at] }));
        const { items } = await this.#calls.compareAndSetMany(
          { name, body: writes },
          { ...checked, ...call },
        );
        return items && valuesOf(items);
      },
    });
  }

  /** A key that is not there counts from 0, and its lifetime starts now. */
  async increment(
    key: string,
    by = 1,
    options?: AtomicWriteOptions,
  ): Promise<{ count: number; expiresAt: number }> {
    checkIncrement(by, this.#context.Failure);
    const checked = this.#checked('increment', options);
    const { count, expiresAt = Infinity } = await this.#calls.increment(
      { name: this.name, key, by },
      checked,
    );
    return { count, expiresAt };
  }

  /** Deletes the key, and gives its value to exactly one caller. */
  async take(key: string, options?: AtomicCallOptions): Promise<T | undefined> {
    const taken = await this.#calls.take({ name: this.name, key }, this.#checked('take', options));
    return taken?.value as T | undefined;
  }

  /** With `version`, only if the key has that one. */
  async delete(key: string, options?: AtomicCallOptions & { version?: number }): Promise<boolean> {
    return (await this.#calls.delete({ name: this.name, key }, this.#checked('delete', options)))
      .deleted;
  }

  /** One page of keys and values, in order of key. */
  async page(options?: AtomicPageOptions): Promise<Page<[string, T]>> {
    const page = await this.pageOfEntries(options);
    return { ...page, items: page.items.map(([key, { value }]) => [key, value]) };
  }

  /** Likewise, with each key's version and expiry. */
  async pageOfEntries(options?: AtomicPageOptions): Promise<Page<[string, AtomicEntry<T>]>> {
    const page = await this.#calls.page({ name: this.name }, this.#checked('page', options));
    return { ...page, items: page.items.map((item) => [item.key, entryOf(item)]) };
  }

  /** Each page is read at an instant of its own. */
  entries(options?: AtomicCallOptions & { prefix?: string }): Listing<[string, AtomicEntry<T>]> {
    return listing(() => itemsOf((position) => this.pageOfEntries({ ...options, ...position })));
  }

  #checked<Options extends object>(call: keyof AtomicMapCalls, options: Options | undefined) {
    return checkOptions(options, atomicMap[call].optionNames as never[], this.#context.Failure);
  }

  #checkFunction(change: unknown): void {
    if (typeof change === 'function') return;
    throw new this.#context.Failure('INVALID_OPTION', 'The update must be a function.');
  }
}

/** JSON has no `Infinity`, so an answer leaves out an expiry that never comes. */
function entryOf<T>({ value, version, expiresAt = Infinity }: Partial<AtomicEntry<unknown>>) {
  return { value, version, expiresAt } as AtomicEntry<T>;
}
