import type { AtomicMapCalls, AtomicWriteOptions, Merger } from '@uncorded/api/internal';
import {
  type ExpiryOptions,
  encoding,
  rules,
  type StandardSchema,
  StoreError,
} from '@uncorded/store';
import { ask, checkIssued } from '../call-context.js';
import type { Feed } from './feed.js';
import { setKeepingExpiry } from './kept-expiry.js';
import { isTooMuch, MAX_MANY_KEYS, tooMuch } from './many.js';
import type { MapContext } from './operations.js';
import { decoded, encoded } from './values.js';
import { waitForKey } from './wait-for-key.js';

export interface AtomicMapOptions<T = unknown, Input = T> {
  /** The default for each write, in milliseconds. */
  ttl?: number | null;
  schema?: StandardSchema<Input, T>;
}

const MERGING_LEVEL = 2;

const givesNoExpiry = ({ ttl, expiresAt }: ExpiryOptions) => ttl == null && expiresAt == null;

type Place = { name: string; key: string };

export type MapCalls = AtomicMapCalls & { merger: Merger };

/** Turns the calls of a map with these options into operations of the group. */
export function mapCalls(context: MapContext, feed: Feed, options?: AtomicMapOptions): MapCalls {
  const { clock, limits } = context;
  const { ttl, schema } = rules.checkOptions(options, ['ttl', 'schema']);
  rules.checkSchema(schema);
  const defaultTtl = rules.checkDefaultTtl(ttl ?? Infinity);

  function checked(key: string): string {
    rules.checkKey(key, limits);
    return key;
  }

  function checkKeys(keys: readonly string[]): string[] {
    if (!Array.isArray(keys) || keys.length > MAX_MANY_KEYS || new Set(keys).size < keys.length) {
      throw new StoreError(
        'INVALID_KEY',
        `The keys must be an array of at most ${MAX_MANY_KEYS}, with none twice.`,
      );
    }
    if (isTooMuch(keys.map((key) => ({ key: checked(key) })))) throw tooMuch();
    return keys;
  }

  /** A time that is past gives a lifetime of 0, which removes the key. */
  function lifetime(expiry: ExpiryOptions) {
    const now = Math.floor(clock.now());
    const { expiresAt = now } = rules.expiryOf(expiry, defaultTtl, { now, monotonic: 0 }) ?? {};
    return expiresAt === Infinity ? {} : { ttl: expiresAt - now, expiresAt };
  }

  function textOf(value: unknown): string {
    // A refusal keeps its text until it is handled, so a burst of them would fill the heap.
    context.caller.checkRoom();
    return encoded(schema ? rules.validate(schema, value) : value, limits);
  }

  function set(
    { name: map, key }: Place,
    value: string,
    version: number | undefined,
    call: AtomicWriteOptions,
  ) {
    if (version && givesNoExpiry(call)) {
      return setKeepingExpiry(context, { map, key: checked(key), value, version }, call);
    }
    const { ttl, expiresAt } = lifetime(call);
    return ask(
      context,
      { op: 'set', map, key: checked(key), ttl, expiresAt, value, version },
      call,
    );
  }

  async function contend(
    input: Place & { body: unknown },
    expected: number,
    call: AtomicWriteOptions,
  ) {
    const text = textOf(input.body);
    const { ok, value, version } = await set(input, text, expected, call);
    if (version === undefined) return { won: false };
    return {
      won: ok,
      value: value === undefined ? encoding.decode(text) : decoded(value),
      version,
    };
  }

  const merger: Merger = {
    isAvailable: () => context.groupLevel() >= MERGING_LEVEL,
    encode: textOf,
    decode: encoding.decode,
    async write({ name: map, key, text: value, version, count: versions }, call) {
      const { ttl, expiresAt } = lifetime(call);
      const keepsExpiry = givesNoExpiry(call) || undefined;
      const result = await ask(
        context,
        { op: 'set', map, key, ttl, expiresAt, value, version, keepsExpiry, versions },
        call,
      );
      return result.ok ? result.version : undefined;
    },
  };

  return {
    merger,

    async list(_, call) {
      const { maps = [] } = await ask(context, { op: 'list' }, call);
      return maps.sort((a, b) => (a.name < b.name ? -1 : 1));
    },

    async page({ name: map, values = true }, call) {
      const { prefix, after, limit } = rules.checkPage(
        call as Parameters<typeof rules.checkPage>[0],
      );
      for (const key of [prefix, after ?? '']) checked(key);
      const most = Math.min(limit, Number.MAX_SAFE_INTEGER);
      const { entries = [], next } = await ask(
        context,
        { op: 'page', map, prefix, after, limit: most },
        call,
      );
      const items = entries.map((entry) =>
        values ? { ...entry, value: decoded(entry.value) } : { key: entry.key },
      );
      return next === undefined ? { items } : { items, next };
    },

    async get({ name: map, key, wait }, call) {
      const operation = { op: 'get', map, key: checked(key) } as const;
      const { ok, value, version, expiresAt } = await (wait
        ? waitForKey(context, feed, operation, wait, call)
        : ask(context, operation, call));
      return ok ? { value: decoded(value!), version: version!, expiresAt } : undefined;
    },

    async set(input, call) {
      return { version: (await set(input, textOf(input.body), undefined, call)).version! };
    },

    setIfAbsent: (input, call) => contend(input, 0, call),

    compareAndSet: async (input, call) =>
      contend(input, checkIssued('version', input.version), call),

    async getMany({ name: map, body }, call) {
      const keys = checkKeys(body);
      const { entries = [] } = await ask(context, { op: 'getMany', map, keys }, call);
      const found = new Map(
        entries.map((entry) => [entry.key, { ...entry, value: decoded(entry.value) }]),
      );
      return keys.map((key) => found.get(key) ?? { key });
    },

    async compareAndSetMany({ name: map, body }, call) {
      const keys = checkKeys(Array.isArray(body) ? body.map((write) => write?.key) : body);
      const writes = body.map((write, at) => {
        const { version = 0, value } = rules.checkOptions(write, ['key', 'version', 'value']);
        return {
          key: keys[at]!,
          version: checkIssued('version', version),
          value: value === undefined ? value : textOf(value),
        };
      });
      if (isTooMuch(writes)) throw tooMuch();
      const operation = {
        op: 'setMany',
        map,
        writes,
        ...lifetime(call),
        keepsExpiry: givesNoExpiry(call),
      } as const;
      const { ok, version } = await ask(context, operation, call);
      if (!ok) return { won: false };
      const items = writes.map(({ key, value }) =>
        value === undefined ? { key } : { key, value: decoded(value), version },
      );
      return { won: true, items };
    },

    async increment({ name: map, key, by = 1 }, call) {
      const operation = { op: 'increment', map, key: checked(key), by, ...lifetime(call) } as const;
      const { value, expiresAt } = await ask(context, operation, call);
      return { count: decoded(value!), expiresAt };
    },

    async take({ name: map, key }, call) {
      const { value } = await ask(context, { op: 'take', map, key: checked(key) }, call);
      return value === undefined ? undefined : { value: decoded(value) };
    },

    async delete({ name: map, key }, call) {
      const version = call.version === undefined ? undefined : checkIssued('version', call.version);
      return {
        deleted: (await ask(context, { op: 'delete', map, key: checked(key), version }, call)).ok,
      };
    },
  };
}
