import { operations } from '@uncorded/api/internal';
import { UncordedError } from '@uncorded/error';
import { flagOf, usageError } from '../remote.js';
import { flagsFor, type Invocation, optionsFor } from './invocation.js';
import type { Opened } from './opened.js';
import { printJson, withoutNever } from './output.js';

const { atomicMap } = operations;
const foreignFlags = ['siblings', 'peers', 'index', 'term', 'window', 'allowDuplicates'];

export function openAtomicMap(call: Invocation, name: string): Opened {
  const { client, flags, timeoutMs: timeout } = call;
  const foreign = foreignFlags.find((flag) => flag in flags);
  if (foreign) throw usageError(`${flagOf(foreign)} does not apply to an atomic map.`);
  const { ifVersion: version } = flagsFor(call, { ifVersion: atomicMap.delete.options.version });
  const write = optionsFor(call, atomicMap.set);
  const map = client.atomicMap(name);
  return {
    async get(key, wait) {
      const entry = await (wait.timeout > 0 ? map.waitFor(key, wait) : map.get(key, { timeout }));
      return entry && { json: withoutNever(entry), value: entry.value };
    },
    async *entries({ prefix }) {
      for await (const [key, entry] of map.entries({ prefix, timeout })) {
        yield { key, value: entry.value, json: { key, ...withoutNever(entry) } };
      }
    },
    async set(key, value) {
      if (version === undefined && !flags.ifAbsent) return map.set(key, value, write);
      const contest = await map.compareAndSet(key, version, value, write);
      if (contest.won) return contest;
      if (call.json) await printJson({ key, ...contest });
      const why = flags.ifAbsent ? 'has a value already' : 'does not have that version';
      throw new UncordedError('CONTEST_LOST', `The key ${why}, so nothing was written.`);
    },
    async delete(key) {
      if (await map.delete(key, { version, timeout })) return { key };
      if (version === undefined) return undefined;
      const message = 'The key does not have that version, so nothing was deleted.';
      throw new UncordedError('CONTEST_LOST', message);
    },
    increment: (key, by) => map.increment(key, by, write),
    watch: (listener, options) => map.watch(listener as (event: unknown) => unknown, options),
    async take(key) {
      if ('wait' in flags) throw usageError("--wait does not apply to an atomic map's take.");
      const value = await map.take(key, { timeout });
      return value === undefined ? undefined : { json: { key, value }, value };
    },
  };
}
