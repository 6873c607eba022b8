import { setTimeout as sleep } from 'node:timers/promises';
import { type AtomicCallOptions, atomicCall, atomicOptionNames } from './atomic-call.js';
import type { Page } from './collection.js';
import { ClientError, hasCode, invalidOption } from './errors.js';
import type { Call, Failover } from './failover.js';
import { limits } from './limits.js';
import { type Listing, listing } from './listing.js';
import {
  checkDuration,
  checkNames,
  type ExpiryOptions,
  escapeKey,
  escapeName,
  expiryOptionNames,
  expiryQuery,
  type ListOptions,
  type PageOptions,
  type Query,
} from './options.js';
import { bodyOf, decodeValue } from './values.js';

export interface AtomicWriteOptions extends AtomicCallOptions, ExpiryOptions {}

export interface Versioned<V> {
  value: V;
  /** It grows with each write, and is never used again. */
  version: number;
}

export interface AtomicEntry<V> extends Versioned<V> {
  /** `Infinity` is never. */
  expiresAt: number;
}

/** What is there afterwards. */
export interface Contest<V> extends Versioned<V> {
  won: boolean;
}

/** The same, where a lost contest may find nothing there. */
export type Comparison<V> = Contest<V> | { won: false; value: undefined; version: undefined };

const writeOptionNames = [...atomicOptionNames, ...expiryOptionNames];
/** The longest that `update` waits before it tries again. */
const MAX_BACKOFF_MS = 50;

/** A member leaves out the expiry of a key that has none. */
const withExpiry = <T extends { expiresAt: number }>(sent: T): T => ({
  ...sent,
  expiresAt: sent.expiresAt ?? Infinity,
});

/** A map whose calls are linearizable. A write that may have arrived is never sent again. */
export class RemoteAtomicMap<V = unknown> {
  readonly name: string;
  readonly #failover: Failover;
  readonly #path: string;

  constructor(failover: Failover, name: string) {
    this.name = name;
    this.#failover = failover;
    this.#path = `/v1/atomic-maps/${escapeName(name)}`;
  }

  async get(key: string, options: AtomicCallOptions = {}): Promise<AtomicEntry<V> | undefined> {
    checkNames(options, atomicOptionNames);
    const answer = await this.#failover.find({
      method: 'GET',
      ...atomicCall(this.#at(key), options),
    });
    return answer && withExpiry(decodeValue<AtomicEntry<V>>(answer.body.toString()));
  }

  async set(key: string, value: V, options: AtomicWriteOptions = {}): Promise<{ version: number }> {
    return this.#write({ method: 'PUT', ...expiring(this.#at(key), options), ...bodyOf(value) });
  }

  async setIfAbsent(key: string, value: V, options: AtomicWriteOptions = {}): Promise<Contest<V>> {
    const call = expiring(`${this.#at(key)}/set-if-absent`, options);
    return this.#write({ method: 'POST', ...call, ...bodyOf(value) });
  }

  /** Writes only if the key has that version. `undefined` stands for a key that is not there. */
  async compareAndSet(
    key: string,
    version: number | undefined,
    value: V,
    options: AtomicWriteOptions = {},
  ): Promise<Comparison<V>> {
    if (version === undefined) return this.setIfAbsent(key, value, options);
    const call = expiring(`${this.#at(key)}/compare-and-set`, options, { version });
    const sent = await this.#write<Contest<V>>({ method: 'POST', ...call, ...bodyOf(value) });
    return { won: sent.won, value: sent.value, version: sent.version };
  }

  /** Calls `change` again whenever another write has come between. The timeout covers all attempts. */
  async update(
    key: string,
    change: (value: V | undefined) => V | PromiseLike<V>,
    options: AtomicWriteOptions = {},
  ): Promise<Versioned<V>> {
    checkNames(options, writeOptionNames);
    if (typeof change !== 'function') throw invalidOption('The update must be a function.');
    const { signal } = options;
    const timeoutMs = checkDuration('timeout', options.timeout ?? limits.defaultMajorityWaitMs);
    const endsAtMs = performance.now() + timeoutMs;
    const leftMs = () => {
      const ms = endsAtMs - performance.now();
      if (ms > 0) return ms;
      const message = `The update did not get its turn in ${timeoutMs} ms, and nothing was changed. For a count, use increment.`;
      throw new ClientError('TIMEOUT', message);
    };
    for (let attempt = 0; ; attempt++) {
      const present = await this.get(key, { signal, timeout: leftMs() });
      const next = await change(present?.value);
      const write = { ...options, timeout: leftMs() };
      const outcome = await this.compareAndSet(key, present?.version, next, write);
      if (outcome.won) return { value: outcome.value, version: outcome.version };
      // With jitter, or the caller nearest to the leader would always win.
      await sleep(Math.random() * Math.min(2 ** attempt, MAX_BACKOFF_MS));
    }
  }

  /** A key that is not there counts from 0, and its lifetime starts now. */
  async increment(
    key: string,
    by = 1,
    options: AtomicWriteOptions = {},
  ): Promise<{ count: number; expiresAt: number }> {
    if (!Number.isSafeInteger(by)) {
      throw new ClientError('INVALID_VALUE', 'An increment must be a safe integer.');
    }
    const call = expiring(`${this.#at(key)}/increment`, options, { by });
    return withExpiry(
      await this.#write<{ count: number; expiresAt: number }>({ method: 'POST', ...call }),
    );
  }

  /** Deletes the key, and gives its value to exactly one caller. */
  async take(key: string, options: AtomicCallOptions = {}): Promise<V | undefined> {
    checkNames(options, atomicOptionNames);
    try {
      const call = atomicCall(`${this.#at(key)}/take`, options);
      return (await this.#write<{ value: V }>({ method: 'POST', ...call })).value;
    } catch (error) {
      if (hasCode(error, 'NOT_FOUND')) return undefined;
      throw error;
    }
  }

  /** With `version`, only if the key has that one. */
  async delete(
    key: string,
    options: AtomicCallOptions & { version?: number } = {},
  ): Promise<boolean> {
    checkNames(options, [...atomicOptionNames, 'version']);
    const call = atomicCall(this.#at(key), options, { version: options.version });
    return (await this.#write<{ deleted: boolean }>({ method: 'DELETE', ...call })).deleted;
  }

  /** One page of keys and values, in order of key. */
  async page(options: PageOptions & AtomicCallOptions = {}): Promise<Page<[string, V]>> {
    const page = await this.pageOfEntries(options);
    return { ...page, items: page.items.map(([key, { value }]) => [key, value]) };
  }

  /** Likewise, with each key's version and expiry. */
  async pageOfEntries(
    options: PageOptions & AtomicCallOptions = {},
  ): Promise<Page<[string, AtomicEntry<V>]>> {
    checkNames(options, [...atomicOptionNames, 'prefix', 'after', 'limit']);
    const { prefix, after, limit } = options;
    const call = { method: 'GET', ...atomicCall(this.#path, options, { prefix, after, limit }) };
    const page = await this.#failover.json<Page<AtomicEntry<V> & { key: string }>>(call);
    return { ...page, items: page.items.map(({ key, ...entry }) => [key, withExpiry(entry)]) };
  }

  /** Each page is read at an instant of its own. */
  entries(options: ListOptions & AtomicCallOptions = {}): Listing<[string, AtomicEntry<V>]> {
    return listing(() => this.#list(options));
  }

  async *#list(options: ListOptions & AtomicCallOptions) {
    let after: string | undefined;
    do {
      const page = await this.pageOfEntries({ ...options, after, limit: limits.pageItems });
      yield* page.items;
      after = page.next;
    } while (after !== undefined);
  }

  #at(key: string): string {
    return `${this.#path}/${escapeKey(key)}`;
  }

  /** Even a second `set` does harm: it could undo a write that came between. */
  #write<T>(call: Call): Promise<T> {
    return this.#failover.json({ ...call, isRepeatable: false, isAtomic: true });
  }
}

function expiring(path: string, options: AtomicWriteOptions, query: Query = {}) {
  checkNames(options, writeOptionNames);
  return atomicCall(path, options, { ...query, ...expiryQuery(options) });
}
