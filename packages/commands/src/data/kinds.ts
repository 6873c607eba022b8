import { operations } from '@uncorded/api/internal';
import type { RemoteMap, RemoteSessionMap } from '@uncorded/client';
import { UncordedError } from '@uncorded/error';
import { word } from '@uncorded/log';
import { usageError, waitOf } from '../remote.js';
import { openAtomicMap } from './atomic-maps.js';
import { openCache } from './caches.js';
import { flagsFor, type Invocation, type Kind, optionsFor } from './invocation.js';
import type { Opened } from './opened.js';
import { withoutNever } from './output.js';

export const kinds: Record<Kind, (call: Invocation, name: string) => Opened> = {
  map: ({ client }, name) => keyed(client.map(name)),
  set: openSet,
  'session-map': ({ client }, name) => keyed(client.sessionMap(name)),
  counters: openCounters,
  cache: openCache,
  'atomic-map': openAtomicMap,
};

/** Looks the collection's kind up first, since a write with a guessed kind could create it. */
export async function open(call: Invocation, name: string, otherwise?: Kind): Promise<Opened> {
  const kind = (await kindOf(call, name)) ?? otherwise;
  if (kind) return kinds[kind](call, name);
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
    async set(key, value, options) {
      // Only a session map refuses.
      if ((await map.set(key, value, options)) !== false) return {};
      const message = 'That key was deleted, and cannot be set again. Use a new one.';
      throw new UncordedError('KEY_DELETED', message);
    },
    watch: (listener, options) => map.watch(listener, options),
  };
}

function openSet(call: Invocation, name: string): Opened {
  const set = call.client.set(name);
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
    async take(id) {
      const { wait, allowDuplicates } = call.flags;
      const entry = await set.take(id, {
        ...flagsFor(call, { peers: operations.set.take.options.peers }),
        timeout: wait === undefined ? undefined : waitOf('--wait', wait),
        onUnreachable: allowDuplicates ? 'allow-duplicates' : undefined,
      });
      return entry && { json: entry, value: entry.doc };
    },
    watch: (listener, options) => set.watch(listener, options),
  };
}

function openCounters(call: Invocation, name: string): Opened {
  const counters = call.client.counters(name, flagsFor(call, operations.counters.get.input));
  return {
    async get(key) {
      const count = await counters.get(key);
      return { json: withoutNever(count), value: count.count };
    },
    async *entries(options) {
      for await (const [key, count] of counters.entries(options)) {
        yield { key, value: count.count, json: { key, ...withoutNever(count) } };
      }
    },
    async delete(key, options) {
      await counters.reset(key, options);
      return { key };
    },
    increment(key, by) {
      if ((call.flags.ttl ?? call.flags.expiresAt) !== undefined) {
        throw usageError(
          'Counters have a --window, and no expiry. For an exact count, add --kind atomic-map.',
        );
      }
      return counters.increment(key, by, optionsFor(call, operations.counters.increment));
    },
  };
}
