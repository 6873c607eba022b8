import { keyvStore } from '@uncorded/integrations/keyv';
import fc from 'fast-check';
import Keyv5 from 'keyv';
import Keyv6 from 'keyv-6';
import { compareWithReference, place, waits } from './compare.js';

const MINUTE = 60_000;
const namespaces = ['users', 'pages'];

const key = fc.constantFrom('ann', 'bob', 'a:b', '', '__proto__', '\ud800', 'k'.repeat(9000));
const keys = fc.array(key, { maxLength: 4 });
const value = fc.oneof(
  fc.jsonValue({ maxDepth: 2 }),
  fc.constantFrom(undefined, ':colon', new Date(0), new Uint8Array([1, 2])),
);
// No sum of the waits equals one of these: at that very millisecond Keyv still shows an entry.
const ttl = fc.constantFrom(undefined, undefined, 0, -1, 1.5 * MINUTE, 4.5 * MINUTE, Infinity, NaN);

const call = (name, ...args) =>
  fc.record({
    place,
    namespace: fc.constantFrom(...namespaces),
    name: fc.constant(name),
    args: fc.tuple(...args),
  });

const step = fc.oneof(
  { weight: 5, arbitrary: call('set', key, value, ttl) },
  {
    weight: 2,
    arbitrary: call('setMany', fc.array(fc.record({ key, value, ttl }), { maxLength: 4 })),
  },
  ...['get', 'getRaw', 'has', 'delete'].map((name) => call(name, key)),
  ...['getMany', 'getManyRaw', 'hasMany', 'deleteMany'].map((name) => call(name, keys)),
  ...['iterator', 'clear', 'disconnect'].map((name) => call(name)),
  { weight: 2, arbitrary: waits(MINUTE, 3 * MINUTE) },
);

async function entriesOf(cache) {
  const entries = [];
  for await (const entry of cache.iterator()) entries.push(entry);
  return entries.sort(([a], [b]) => (a < b ? -1 : 1));
}

/** `storeOf` gives the store for a place and a namespace. */
function application(Keyv, options, storeOf) {
  const errors = [];
  const open = (at, namespace) =>
    new Keyv({ ...options, namespace, store: storeOf(at, namespace) }).on('error', (error) =>
      errors.push(error),
    );
  const caches = [0, 1, 2].map((at) => new Map(namespaces.map((it) => [it, open(at, it)])));
  return async ({ place, namespace, name, args }) => {
    const cache = caches[place].get(namespace);
    // On a Map, Keyv 5 deletes an expired entry with `true`, unless a read has removed it.
    if (Keyv === Keyv5 && name.startsWith('delete')) await cache.getMany([args[0]].flat());
    const result = await (name === 'iterator' ? entriesOf(cache) : cache[name](...args));
    return { result, errors };
  };
}

for (const [title, Keyv, options] of [
  ['Keyv 5', Keyv5, {}],
  ['Keyv 5 with a ttl and no key prefix', Keyv5, { ttl: 2.5 * MINUTE, useKeyPrefix: false }],
  ['Keyv 6', Keyv6, {}],
] as const) {
  compareWithReference(title, {
    step,
    stopsDate: true,
    length: 60,
    reference() {
      const maps = new Map(namespaces.map((namespace) => [namespace, new Map()]));
      return application(Keyv, options, (_, namespace) => maps.get(namespace));
    },
    ours: ({ dbs, name }) => application(Keyv, options, (at) => keyvStore(dbs[at], { name })),
  });
}
