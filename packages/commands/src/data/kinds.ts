import { operations } from '@uncorded/api/internal';
import type {
  Change,
  CollectionKind,
  ExpiryOptions,
  Gap,
  RemoteCounters,
  RemoteMap,
  RemoteSessionMap,
  WriteOptions,
} from '@uncorded/client';
import { UncordedError } from '@uncorded/error';
import { word } from '@uncorded/log';
import { usageError } from '../remote.js';
import { flagsFor, type Invocation, type Kind } from './invocation.js';
import { shownCount } from './output.js';

/** An entry, as `--json` prints it, and the value that is printed without that flag. */
interface Shown {
  json: unknown;
  value: unknown;
}

/** What the commands ask of a collection. A kind leaves out what it cannot do. */
export interface Opened {
  get(key: string, wait: { timeout: number }): Promise<Shown | undefined>;
  keys(options: { prefix?: string }): AsyncIterable<string>;
  entries(options: { prefix?: string }): AsyncIterable<Shown & { key: string }>;
  /** Gives what `--json` prints, or nothing if the key was not there. */
  delete(key: string, options: WriteOptions): Promise<object | undefined>;
  set?(key: string, value: unknown, options: ExpiryOptions & WriteOptions): Promise<unknown>;
  watch?(
    listener: (event: Change<unknown, string> | Gap) => unknown,
    options: { prefix?: string; initial?: boolean; onError(error: unknown): void },
  ): Promise<unknown>;
  /** For siblings and indexes. */
  map?: RemoteMap | RemoteSessionMap;
}

interface KindTraits {
  /** Absent for a kind of the atomic tier, which has actions of its own. */
  open?(call: Invocation, name: string): Opened;
  list(call: Invocation): Promise<{ name: string; kind: string; size: number }[]>;
}

const local = (kind: CollectionKind, open: KindTraits['open']): KindTraits => ({
  open,
  list: ({ client }) => client.collections({ kind }),
});

export const kinds: Record<Kind, KindTraits> = {
  map: local('map', ({ client }, name) => keyed(client.map(name))),
  set: local('set', openSet),
  'session-map': local('session-map', openSessionMap),
  counters: local('counters', openCounters),
  'atomic-map': {
    list: async ({ client, timeoutMs }) =>
      (await client.atomicMaps({ timeout: timeoutMs })).map(asAtomicMap),
  },
};

export const asAtomicMap = ({ name, size }: { name: string; size: number }) => ({
  name,
  kind: 'atomic-map',
  size,
});

/** Looks the collection's kind up first, since a write with a guessed kind could create it. */
export async function open(call: Invocation, name: string, otherwise?: Kind): Promise<Opened> {
  const kind = (await kindOf(call, name)) ?? otherwise;
  const opened = kind && kinds[kind].open?.(call, name);
  if (opened) return opened;
  const message = `There is no collection ${word(name)}. "uncorded list" shows those that exist.`;
  throw new UncordedError('NOT_FOUND', message);
}

/** That of `--kind`, or else of the collection that has this name. */
async function kindOf({ client, flags }: Invocation, name: string): Promise<Kind | undefined> {
  if (flags.kind) return flags.kind;
  const found = (await client.collections()).filter((it) => it.name === name).map((it) => it.kind);
  if (found.length <= 1) return found[0];
  const several = `${word(name)} names several collections: ${found.join(', ')}.`;
  throw usageError(`${several} Choose one with --kind.`);
}

export function mapFor(feature: 'siblings' | 'indexes', { map }: Opened) {
  if (map) return map;
  throw usageError(`Only maps and session maps have ${feature}.`);
}

export function countersOf(call: Invocation, name: string): RemoteCounters {
  return call.client.counters(name, flagsFor(call, operations.counters.get.input));
}

function keyed(map: RemoteMap | RemoteSessionMap): Opened {
  return {
    map,
    async get(key, wait) {
      const value = await map.waitFor(key, wait);
      return value === undefined ? undefined : { json: value, value };
    },
    keys: (options) => map.keys(options),
    async *entries(options) {
      for await (const [key, value] of map.entries(options)) {
        yield { key, value, json: { key, value } };
      }
    },
    delete: async (key, options) => ((await map.delete(key, options)) ? { key } : undefined),
    set: (key, value, options) => map.set(key, value, options),
    watch: (listener, options) => map.watch(listener, options),
  };
}

function openSessionMap({ client }: Invocation, name: string): Opened {
  const sessions = client.sessionMap(name);
  return {
    ...keyed(sessions),
    async set(key, value, options) {
      if (await sessions.set(key, value, options)) return;
      const message = 'That key was deleted, and cannot be set again. Use a new one.';
      throw new UncordedError('KEY_DELETED', message);
    },
  };
}

function openSet({ client }: Invocation, name: string): Opened {
  const set = client.set(name);
  return {
    async get(id, wait) {
      const entry = await set.waitFor(id, wait);
      return entry && { json: entry, value: entry.doc };
    },
    keys: (options) => set.keys(options),
    async *entries(options) {
      for await (const entry of set.entries(options)) {
        yield { key: entry.id, value: entry.doc, json: entry };
      }
    },
    delete: (id, options) => set.remove(id, options),
    watch: (listener, options) => set.watch(listener, options),
  };
}

function openCounters(call: Invocation, name: string): Opened {
  const counters = countersOf(call, name);
  return {
    async get(key) {
      const count = await counters.get(key);
      return { json: shownCount(count), value: count.count };
    },
    async *keys(options) {
      for await (const [key] of counters.entries(options)) yield key;
    },
    async *entries(options) {
      for await (const [key, count] of counters.entries(options)) {
        yield { key, value: count.count, json: { key, ...shownCount(count) } };
      }
    },
    async delete(key, options) {
      await counters.reset(key, options);
      return { key };
    },
  };
}
