import type { AtomicMapCalls, AtomicWriteOptions } from '@uncorded/api/internal';
import { type ExpiryOptions, rules, type StandardSchema } from '@uncorded/store';
import { ask, type CallContext, checkIssued } from '../call-context.js';
import type { MapFields, MapOperation } from './operations.js';
import { decoded, encoded } from './values.js';

export interface AtomicMapOptions<T = unknown, Input = T> {
  /** The default for each write, in milliseconds. */
  ttl?: number | null;
  schema?: StandardSchema<Input, T>;
}

type Place = { name: string; key: string };

/** Turns the calls of a map with these options into operations of the group. */
export function mapCalls(
  context: CallContext<MapOperation, MapFields>,
  options?: AtomicMapOptions,
): AtomicMapCalls {
  const { clock, limits } = context;
  const { ttl, schema } = rules.checkOptions(options, ['ttl', 'schema']);
  rules.checkSchema(schema);
  const defaultTtl = rules.checkDefaultTtl(ttl ?? Infinity);

  function checked(key: string): string {
    rules.checkKey(key, limits);
    return key;
  }

  /** A time that is past gives a lifetime of 0, which removes the key. */
  function lifetime(expiry: ExpiryOptions) {
    const now = Math.floor(clock.now());
    const { expiresAt = now } = rules.expiryOf(expiry, defaultTtl, { now, monotonic: 0 }) ?? {};
    return expiresAt === Infinity ? {} : { ttl: expiresAt - now, expiresAt };
  }

  const textOf = (value: unknown) =>
    encoded(schema ? rules.validate(schema, value) : value, limits);

  function set(
    { name: map, key }: Place,
    value: string,
    version: number | undefined,
    call: AtomicWriteOptions,
  ) {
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
    const { ok, value = text, version } = await set(input, text, expected, call);
    return version === undefined ? { won: false } : { won: ok, value: decoded(value), version };
  }

  return {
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

    async get({ name: map, key }, call) {
      const { ok, value, version, expiresAt } = await ask(
        context,
        { op: 'get', map, key: checked(key) },
        call,
      );
      return ok ? { value: decoded(value!), version: version!, expiresAt } : undefined;
    },

    async set(input, call) {
      return { version: (await set(input, textOf(input.body), undefined, call)).version! };
    },

    setIfAbsent: (input, call) => contend(input, 0, call),

    compareAndSet: async (input, call) =>
      contend(input, checkIssued('version', input.version), call),

    async increment({ name: map, key, by = 1 }, call) {
      const operation = { op: 'increment', map, key: checked(key), ...lifetime(call), by } as const;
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
