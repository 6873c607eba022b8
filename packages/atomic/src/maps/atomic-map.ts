import { type CallOptions, DEFAULT_TIMEOUT_MS, noQuorum } from '@uncorded/group/internal';
import {
  type ExpiryOptions,
  type Page,
  type PageOptions,
  rules,
  type StandardSchema,
  StoreError,
} from '@uncorded/store';
import { CALL_OPTIONS, type CallContext } from '../call-context.js';
import type { MapCaller, MapOperation, MapResult } from './operations.js';
import { decoded, encoded } from './values.js';

export interface AtomicMapOptions<T = unknown, Input = T> {
  /** The default for each write, in milliseconds. */
  ttl?: number | null;
  schema?: StandardSchema<Input, T>;
}

export interface AtomicWriteOptions extends CallOptions, ExpiryOptions {}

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

const WRITE_OPTIONS = [...CALL_OPTIONS, 'ttl', 'expiresAt'] as const;
/** The longest that `update` waits before it tries again. */
const MAX_BACKOFF_MS = 50;

/** A map whose calls are linearizable: each takes effect at one instant, for every member alike. */
export class AtomicMap<T = unknown, Input = T> {
  readonly kind = 'atomic-map';
  readonly name: string;
  readonly ttl: number;
  readonly #context: CallContext<MapCaller>;
  readonly #schema: StandardSchema<unknown, T> | undefined;

  constructor(context: CallContext<MapCaller>, name: string, options?: AtomicMapOptions<T, Input>) {
    const { ttl, schema } = rules.checkOptions(options, ['ttl', 'schema']);
    rules.checkSchema(schema);
    this.name = rules.checkName(name);
    this.ttl = rules.checkDefaultTtl(ttl ?? Infinity);
    this.#context = context;
    this.#schema = schema;
  }

  async get(key: string, options?: CallOptions): Promise<AtomicEntry<T> | undefined> {
    const checked = rules.checkOptions(options, CALL_OPTIONS);
    const result = await this.#call({ op: 'get', ...this.#place(key) }, checked);
    return result.ok ? entryOf(result) : undefined;
  }

  async set(key: string, value: Input, options?: AtomicWriteOptions): Promise<{ version: number }> {
    const { version } = await this.#set(key, this.#encoded(value), undefined, options);
    return { version: version! };
  }

  async setIfAbsent(key: string, value: Input, options?: AtomicWriteOptions): Promise<Contest<T>> {
    return (await this.compareAndSet(key, undefined, value, options)) as Contest<T>;
  }

  /** Writes only if the key has that version. `undefined` stands for a key that is not there. */
  async compareAndSet(
    key: string,
    version: number | undefined,
    value: Input,
    options?: AtomicWriteOptions,
  ): Promise<Comparison<T>> {
    const text = this.#encoded(value);
    const result = await this.#set(key, text, checkVersion(version) ?? 0, options);
    if (result.version === undefined) return { won: false, value: undefined, version: undefined };
    return { won: result.ok, value: decoded(result.value ?? text), version: result.version };
  }

  /** Calls `change` again whenever another write has come between. The timeout covers all attempts. */
  async update(
    key: string,
    change: (value: T | undefined) => Input | PromiseLike<Input>,
    options?: AtomicWriteOptions,
  ): Promise<Versioned<T>> {
    const { clock, random } = this.#context;
    const { ttl, expiresAt, ...call } = rules.checkOptions(options, WRITE_OPTIONS);
    if (typeof change !== 'function') throw rules.invalidOption('The update', 'a function');
    const timeoutMs = rules.checkTimeout(call.timeout ?? DEFAULT_TIMEOUT_MS);
    const endsAtMs = clock.monotonic() + timeoutMs;
    let present: Partial<Versioned<T>> = (await this.get(key, call)) ?? {};
    for (let attempt = 0; ; attempt++) {
      const next = await change(present.value);
      const timeout = endsAtMs - clock.monotonic();
      if (timeout <= 0) throw attempt > 0 ? contended(timeoutMs) : noQuorum(timeoutMs);
      const write = { ...call, ttl, expiresAt, timeout };
      const outcome = await this.compareAndSet(key, present.version, next, write);
      if (outcome.won) return { value: outcome.value, version: outcome.version };
      present = outcome;
      // At first at once. Later with jitter, or the caller nearest to the leader would always win.
      const waitMs = attempt < 2 ? 0 : random.fraction() * Math.min(attempt, MAX_BACKOFF_MS);
      if (waitMs < 1) continue;
      await new Promise<void>((resolve) => clock.after(waitMs, resolve, { keepAlive: true }));
      present = (await this.get(key, { ...call, timeout: Math.max(0, timeout - waitMs) })) ?? {};
    }
  }

  /** A key that is not there counts from 0, and its lifetime starts now. */
  async increment(
    key: string,
    by = 1,
    options?: AtomicWriteOptions,
  ): Promise<{ count: number; expiresAt: number }> {
    const checked = rules.checkOptions(options, WRITE_OPTIONS);
    if (!Number.isSafeInteger(by))
      throw new StoreError('INVALID_VALUE', 'An increment must be a safe integer.');
    const operation = {
      op: 'increment',
      ...this.#place(key),
      ...this.#lifetime(checked),
      by,
    } as const;
    const { value, expiresAt } = entryOf<number>(await this.#call(operation, checked));
    return { count: value, expiresAt };
  }

  /** Deletes the key, and gives its value to exactly one caller. */
  async take(key: string, options?: CallOptions): Promise<T | undefined> {
    const checked = rules.checkOptions(options, CALL_OPTIONS);
    const { value } = await this.#call({ op: 'take', ...this.#place(key) }, checked);
    return value === undefined ? undefined : decoded(value);
  }

  /** With `version`, only if the key has that one. */
  async delete(key: string, options?: CallOptions & { version?: number }): Promise<boolean> {
    const checked = rules.checkOptions(options, [...CALL_OPTIONS, 'version']);
    const version = checkVersion(checked.version);
    return (await this.#call({ op: 'delete', ...this.#place(key), version }, checked)).ok;
  }

  /** One page of keys and values, in order of key. */
  async page(options?: PageOptions & CallOptions): Promise<Page<[string, T]>> {
    const page = await this.pageOfEntries(options);
    return { ...page, items: page.items.map(([key, { value }]) => [key, value]) };
  }

  /** Likewise, with each key's version and expiry. */
  async pageOfEntries(
    options?: PageOptions & CallOptions,
  ): Promise<Page<[string, AtomicEntry<T>]>> {
    const checked = rules.checkOptions(options, [...CALL_OPTIONS, 'prefix', 'after', 'limit']);
    const { prefix, after, limit } = rules.checkPage(checked);
    for (const key of [prefix, after ?? '']) rules.checkKey(key, this.#context.limits);
    const { entries = [], next } = await this.#call(
      {
        op: 'page',
        map: this.name,
        prefix,
        after,
        limit: Math.min(limit, Number.MAX_SAFE_INTEGER),
      },
      checked,
    );
    const items = entries.map((entry): [string, AtomicEntry<T>] => [entry.key, entryOf(entry)]);
    return next === undefined ? { items } : { items, next };
  }

  #set(key: string, value: string, version: number | undefined, options?: AtomicWriteOptions) {
    const checked = rules.checkOptions(options, WRITE_OPTIONS);
    const { map } = this.#place(key);
    const { ttl, expiresAt } = this.#lifetime(checked);
    return this.#call({ op: 'set', map, key, ttl, expiresAt, value, version }, checked);
  }

  #call(operation: MapOperation, { timeout, signal }: CallOptions): Promise<MapResult> {
    return this.#context.caller.call(
      operation,
      rules.checkTimeout(timeout ?? DEFAULT_TIMEOUT_MS),
      signal,
    );
  }

  #place(key: string) {
    rules.checkKey(key, this.#context.limits);
    return { map: this.name, key };
  }

  /** A time that is past gives a lifetime of 0, which removes the key. */
  #lifetime(options: ExpiryOptions) {
    const now = Math.floor(this.#context.clock.now());
    const { expiresAt = now } = rules.expiryOf(options, this.ttl, { now, monotonic: 0 }) ?? {};
    return expiresAt === Infinity ? {} : { ttl: expiresAt - now, expiresAt };
  }

  #encoded(value: unknown): string {
    return encoded(
      this.#schema ? rules.validate(this.#schema, value) : value,
      this.#context.limits,
    );
  }
}

function entryOf<T>({
  value,
  version,
  expiresAt = Infinity,
}: Omit<MapResult, 'ok'>): AtomicEntry<T> {
  return { value: decoded(value!), version: version!, expiresAt };
}

function checkVersion(version: unknown): number | undefined {
  if (version === undefined || (Number.isSafeInteger(version) && (version as number) >= 0)) {
    return version as number | undefined;
  }
  throw rules.invalidOption('version', 'one that a call on this map gave');
}

function contended(timeoutMs: number): StoreError {
  const message = `For ${timeoutMs} ms other writes always came between, and nothing was changed. For a count, use increment.`;
  return new StoreError('TIMEOUT', message);
}
