import { operations } from '@uncorded/api/internal';
import { usageError } from '../remote.js';
import { type Invocation, optionsFor } from './invocation.js';
import type { Opened } from './opened.js';
import { printJson } from './output.js';

export function openCache(call: Invocation, name: string): Opened {
  const cache = call.client.cache(name);
  return {
    async get(key) {
      if (call.flags.wait !== undefined) throw usageError('A cache has no --wait.');
      const value = await cache.get(key);
      return value === undefined ? undefined : { json: value, value };
    },
    async *entries(options) {
      for await (const [key, value] of cache.entries(options)) {
        yield { key, value, json: { key, value } };
      }
    },
    async delete(key, options) {
      await cache.delete(key, options);
      return { key };
    },
    async set(key, value) {
      if (call.flags.expiresAt !== undefined)
        throw usageError('A cache takes --ttl, not --expires-at.');
      await cache.set(key, value, optionsFor(call, operations.cache.set));
      return {};
    },
  };
}

export async function invalidate(call: Invocation, name: string, tag?: string) {
  if ((tag === undefined) !== !!call.flags.all) throw usageError('Give a tag, or else --all.');
  const cache = call.client.cache(name);
  const options = optionsFor(call, operations.cache.clear);
  await (tag === undefined ? cache.clear(options) : cache.invalidate(tag, options));
  if (call.json) await printJson({ tag });
}
