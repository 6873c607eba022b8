// The calls of each kind, through a member and through the client.

import { TTL_MS } from '../harness/workload.js';
import type { Cart } from './carts.js';
import * as onRedis from './counterparts.js';
import { DROP, INSERT, LIMIT, LOOK, PLAIN, READ, type Suite, suite, TAKE, WRITE } from './suite.js';

const ttl = { ttl: TTL_MS };
const PAGE = { limit: 10 };

interface Readable {
  get(key: string): unknown;
  has(key: string): unknown;
  page(options: typeof PAGE): unknown;
}

interface Keyed extends Readable {
  set(key: string, cart: Cart, options?: object): unknown;
  delete(key: string, options?: object): unknown;
}

const reads: Suite<Readable>['calls'] = {
  get: [READ, (it, key) => it.get(key)],
  'get, a miss': [PLAIN, (it, key) => it.get(key)],
  has: [LOOK, (it, key) => it.has(key)],
  'page of 10': [LOOK, (it) => it.page(PAGE)],
};

const keyed = {
  store: (it, key, cart) => it.set(key, cart),
  free: (it, key) => it.delete(key),
  calls: {
    ...reads,
    set: [WRITE, (it, key, cart) => it.set(key, cart)],
    delete: [DROP, (it, key) => it.delete(key)],
    'set + flush': [WRITE, (it, key, cart, confirm) => confirm((all) => it.set(key, cart, all))],
    'delete + flush': [DROP, (it, key, _, confirm) => confirm((all) => it.delete(key, all))],
  },
} satisfies Partial<Suite<Keyed>>;

const maps = suite<Keyed & { expiresAt(key: string): unknown }>({
  name: 'map',
  open: {
    member: (db) => db.createMap('carts', ttl),
    client: (client) => client.map('carts'),
    redis: onRedis.strings,
  },
  ...keyed,
  calls: { ...keyed.calls, expiresAt: [LOOK, (it, key) => it.expiresAt(key)] },
});

const sessionMaps = suite<Keyed & { touch(key: string): unknown }>({
  name: 'session map',
  open: {
    member: (db) => db.createSessionMap('carts', ttl),
    client: (client) => client.sessionMap('carts'),
    redis: onRedis.strings,
  },
  ...keyed,
  calls: { ...keyed.calls, touch: [LOOK, (it, key) => it.touch(key)] },
});

interface Cache extends Keyed {
  invalidate(tag: string): unknown;
  fetch?(key: string, compute: () => Cart): unknown;
}

const fetch = (it: Cache, key: string, cart: Cart) => it.fetch!(key, () => cart);

const caches = suite<Cache>({
  name: 'cache',
  open: {
    member: (db) => db.createCache('carts', ttl),
    client: (client) => client.cache('carts'),
    redis: onRedis.strings,
  },
  ...keyed,
  calls: {
    ...keyed.calls,
    invalidate: [PLAIN, (it, key) => it.invalidate(key)],
    'fetch, a hit': [{ ...READ, isLocal: true }, fetch],
    'fetch, a miss': [{ ...INSERT, isLocal: true }, fetch],
  },
});

interface Documents extends Readable {
  add(cart: Cart, options: { id: string }): unknown;
  remove(id: string): unknown;
  take(id: string): unknown;
}

const add = (it: Documents, id: string, cart: Cart) => it.add(cart, { id });

const sets = suite<Documents>({
  name: 'set',
  open: {
    member: (db) => db.createExpiringSet('carts', ttl),
    client: (client) => client.set('carts'),
    redis: onRedis.strings,
  },
  store: add,
  free: (it, id) => it.remove(id),
  calls: {
    ...reads,
    add: [INSERT, add],
    remove: [TAKE, (it, id) => it.remove(id)],
    take: [TAKE, (it, id) => it.take(id)],
  },
});

const counters = suite<Record<'increment' | 'get' | 'reset', (key: string) => unknown>>({
  name: 'counters',
  open: {
    member: (db) => db.createCounters('views', { window: 24 * TTL_MS }),
    client: (client) => client.counters('views'),
    redis: onRedis.counts,
  },
  store: (it, key) => it.increment(key),
  calls: {
    increment: [PLAIN, (it, key) => it.increment(key)],
    get: [LOOK, (it, key) => it.get(key)],
    reset: [DROP, (it, key) => it.reset(key)],
  },
});

const limiters = suite<Record<'consume' | 'get' | 'refund' | 'reset', (key: string) => unknown>>({
  name: 'limiter',
  open: {
    member: (db) => db.createLimiter('hits', { limit: LIMIT, window: TTL_MS }),
    client: (client) => client.limiter('hits', { limit: LIMIT, window: TTL_MS }),
    redis: onRedis.limiter,
  },
  store: (it, key) => it.consume(key),
  calls: {
    consume: [PLAIN, (it, key) => it.consume(key)],
    get: [LOOK, (it, key) => it.get(key)],
    refund: [DROP, (it, key) => it.refund(key)],
    reset: [DROP, (it, key) => it.reset(key)],
  },
});

interface Tracked {
  update(cart: Cart): unknown;
  leave(): unknown;
}

interface Presence extends Omit<Readable, 'page'> {
  track(key: string, cart: Cart): Tracked | Promise<Tracked>;
}

const tracked = new Map<string, Tracked>();

const presence = suite<Presence>({
  name: 'presence',
  open: { member: (db) => db.createPresence<Cart>('online'), redis: onRedis.hashes },
  store: async (it, key, cart) => tracked.set(key, await it.track(key, cart)),
  async free(_, key) {
    await tracked.get(key)?.leave();
    tracked.delete(key);
  },
  calls: {
    'track + leave': [WRITE, async (it, key, cart) => (await it.track(key, cart)).leave()],
    update: [{ ...WRITE, isStored: true }, (_, key, cart) => tracked.get(key)!.update(cart)],
    get: [READ, (it, key) => it.get(key)],
    has: [LOOK, (it, key) => it.has(key)],
  },
});

interface Topics {
  publish(topic: string, message: unknown): unknown;
  subscribe<T>(topic: string, listener: (message: T) => unknown): unknown;
}

const answer = (topics: Topics) =>
  topics.subscribe('carts', ({ key }: { key: string }) => topics.publish('receipts', key));

async function asker(topics: Topics) {
  const waiting = new Map<string, (isHeard: true) => void>();
  await topics.subscribe('receipts', (key: string) => {
    waiting.get(key)?.(true);
    waiting.delete(key);
  });
  return (key: string, cart: Cart) =>
    Promise.all([
      new Promise((resolve) => waiting.set(key, resolve)),
      topics.publish('carts', { key, cart }),
    ]);
}

const topics = suite<Awaited<ReturnType<typeof asker>>>({
  name: 'topic',
  open: { member: asker, client: asker, redis: (redis) => asker(onRedis.channels(redis)) },
  serve: { member: answer, redis: (redis) => answer(onRedis.channels(redis)) },
  calls: { 'publish + its receipt': [INSERT, (ask, key, cart) => ask(key, cart)] },
});

type Change = (cart: Cart | undefined) => Cart;

interface Atomic extends Omit<Keyed, 'has'> {
  setIfAbsent(key: string, cart: Cart): unknown;
  compareAndSet(key: string, version: number, cart: Cart): unknown;
  update(key: string, change: Change): unknown;
  updateMany(keys: string[], change: (carts: (Cart | undefined)[]) => Cart[]): unknown;
  increment(key: string): unknown;
  take(key: string): unknown;
}

const change: Change = (cart) =>
  ({ ...cart, user: { ...cart?.user, id: (cart?.user.id ?? 0) + 1 } }) as Cart;

const atomicMaps = suite<Atomic>({
  name: 'atomic map',
  hasVoters: true,
  open: {
    member: (db) => db.createAtomicMap<Cart>('carts', ttl),
    leader: (db) => db.createAtomicMap<Cart>('carts', ttl),
    client: (client) => client.atomicMap<Cart>('carts'),
    redis: onRedis.confirmedStrings,
  },
  store: (it, key, cart) => it.set(key, cart),
  free: (it, key) => it.delete(key),
  calls: {
    get: [READ, (it, key) => it.get(key)],
    'page of 10': [LOOK, (it) => it.page(PAGE)],
    set: [WRITE, (it, key, cart) => it.set(key, cart)],
    setIfAbsent: [INSERT, (it, key, cart) => it.setIfAbsent(key, cart)],
    compareAndSet: [INSERT, (it, key, cart) => it.compareAndSet(key, 0, cart)],
    update: [READ, (it, key) => it.update(key, change)],
    'update of one key': [{ ...LOOK, keys: 'one' }, (it, key) => it.update(key, change)],
    'updateMany of 2': [LOOK, (it, key) => it.updateMany([key, `${key}2`], (it) => it.map(change))],
    increment: [PLAIN, (it, key) => it.increment(key)],
    take: [TAKE, (it, key) => it.take(key)],
    delete: [DROP, (it, key) => it.delete(key)],
  },
});

const leases = suite<{ acquireLease(name: string): Promise<{ release(): unknown } | undefined> }>({
  name: 'lease',
  hasVoters: true,
  open: {
    member: (db) => db,
    leader: (db) => db,
    client: (client) => client,
    redis: onRedis.locks,
  },
  calls: {
    'acquire + release': [PLAIN, async (it, key) => (await it.acquireLease(key))!.release()],
  },
});

export const kinds = [
  maps,
  sets,
  sessionMaps,
  counters,
  topics,
  caches,
  limiters,
  presence,
  atomicMaps,
  leases,
];
