// The calls of each adapter, beside its framework's usual store on Redis.

import { redisStorage } from '@better-auth/redis-storage';
import KeyvRedis from '@keyv/redis';
import { ThrottlerStorageRedisService } from '@nest-lab/throttler-storage-redis';
import { createAdapter as createRedisAdapter } from '@socket.io/redis-adapter';
import { secondaryStorage } from '@uncorded/integrations/better-auth';
import { rateLimitStore } from '@uncorded/integrations/express-rate-limit';
import { sessionStore } from '@uncorded/integrations/express-session';
import { keyvStore } from '@uncorded/integrations/keyv';
import { type ThrottlerStorage, throttlerStorage } from '@uncorded/integrations/nestjs-throttler';
import { oidcAdapter } from '@uncorded/integrations/oidc-provider';
import { rateLimiter } from '@uncorded/integrations/rate-limiter-flexible';
import { createAdapter } from '@uncorded/integrations/socket.io';
import type { Server } from '@uncorded/node';
import { RedisStore as SessionStore } from 'connect-redis';
import type { Options, Store } from 'express-rate-limit';
import type { Redis } from 'ioredis';
import Keyv from 'keyv';
import { RedisStore as HitStore, type RedisReply } from 'rate-limit-redis';
import flexible from 'rate-limiter-flexible';
import { createClient } from 'redis';
import { Server as SocketServer } from 'socket.io';
import { TTL_MS } from '../harness/workload.js';
import type { Cart } from './carts.js';
import { strings, withWait } from './counterparts.js';
import { DROP, INSERT, LIMIT, LOOK, PLAIN, READ, suite, TAKE, WRITE } from './suite.js';

const TTL_S = TTL_MS / 1000;
const expires = new Date(Date.now() + TTL_MS);

const urlOf = ({ options }: Redis) => `redis://${options.host}:${options.port}`;

/** Follows each of these calls with `wait`, since ours are confirmed. */
function waiting<T extends object>(store: T, names: (keyof T)[], wait: () => unknown): T {
  for (const name of names) {
    const call = (store[name] as (...args: unknown[]) => unknown).bind(store);
    store[name] = (async (...args: unknown[]) => {
      const result = await call(...args);
      await wait();
      return result;
    }) as T[keyof T];
  }
  return store;
}

interface Sessions {
  get(id: string, done: Done): unknown;
  set(id: string, session: object, done: Done): unknown;
  touch(id: string, session: object, done: Done): unknown;
  destroy(id: string, done: Done): unknown;
}

type Done = (error?: unknown, result?: unknown) => void;

/** Until the store has called back, and any `WAIT` after that is answered. */
async function calledBack(call: (done: Done) => unknown) {
  let returned: unknown;
  const result = await new Promise((resolve, reject) => {
    returned = call((error, found) => (error ? reject(error) : resolve(found)));
  });
  await returned;
  return result;
}

const sessionOf = (cart: Cart) => ({ cookie: { originalMaxAge: TTL_MS, expires }, cart });
const save = (it: Sessions, id: string, cart: Cart) =>
  calledBack((done) => it.set(id, sessionOf(cart), done));
const destroy = (it: Sessions, id: string) => calledBack((done) => it.destroy(id, done));

const expressSession = suite<Sessions>({
  name: 'express-session',
  open: {
    member: (db) => sessionStore(db) as Sessions,
    async redis(redis) {
      const client = await createClient({ url: urlOf(redis) }).connect();
      const store = new SessionStore({ client }) as Sessions;
      return waiting(store, ['set', 'destroy'], () => client.wait(2, 0));
    },
  },
  store: save,
  free: destroy,
  calls: {
    get: [READ, (it, id) => calledBack((done) => it.get(id, done))],
    set: [WRITE, save],
    touch: [
      { ...WRITE, isStored: true },
      (it, id, cart) => calledBack((done) => it.touch(id, sessionOf(cart), done)),
    ],
    destroy: [DROP, destroy],
  },
});

async function started(store: Store): Promise<Store> {
  await store.init!({ windowMs: TTL_MS, limit: LIMIT } as Options);
  return store;
}

const expressRateLimit = suite<Store>({
  name: 'express-rate-limit',
  open: {
    member: (db) => started(rateLimitStore(db, { name: 'hits' })),
    redis(redis) {
      const sendCommand = (command: string, ...args: string[]) =>
        redis.call(command, ...args) as Promise<RedisReply>;
      return started(new HitStore({ sendCommand }));
    },
  },
  store: (it, key) => it.increment(key),
  calls: {
    increment: [PLAIN, (it, key) => it.increment(key)],
    get: [LOOK, (it, key) => it.get!(key)],
    decrement: [DROP, (it, key) => it.decrement(key)],
    resetKey: [DROP, (it, key) => it.resetKey(key)],
  },
});

const POINTS = { points: LIMIT, duration: TTL_S };

type Points = Record<'consume' | 'get' | 'reward' | 'delete', (key: string) => unknown>;

const rateLimiterFlexible = suite<Points>({
  name: 'rate-limiter-flexible',
  open: {
    member: (db) => rateLimiter(db, POINTS),
    redis: (storeClient) => new flexible.RateLimiterRedis({ storeClient, ...POINTS }),
  },
  store: (it, key) => it.consume(key),
  calls: {
    consume: [PLAIN, (it, key) => it.consume(key)],
    get: [LOOK, (it, key) => it.get(key)],
    reward: [DROP, (it, key) => it.reward(key)],
    delete: [DROP, (it, key) => it.delete(key)],
  },
});

const nestjsThrottler = suite<ThrottlerStorage>({
  name: 'nestjs-throttler',
  open: {
    member: (db) => throttlerStorage(db),
    redis: (redis) => new ThrottlerStorageRedisService(redis),
  },
  calls: { increment: [PLAIN, (it, key) => it.increment(key, TTL_MS, LIMIT, TTL_MS, 'default')] },
});

const keyv = suite<Keyv>({
  name: 'keyv',
  open: {
    member: (db) => new Keyv({ store: keyvStore(db), ttl: TTL_MS }),
    async redis(redis) {
      const store = new KeyvRedis(urlOf(redis));
      const client = await store.getClient();
      const wait = () => (client as { wait(replicas: number, ms: number): unknown }).wait(2, 0);
      return waiting(new Keyv({ store, ttl: TTL_MS }), ['set', 'delete'], wait);
    },
  },
  store: (it, key, cart) => it.set(key, cart),
  free: (it, key) => it.delete(key),
  calls: {
    get: [READ, (it, key) => it.get(key)],
    has: [LOOK, (it, key) => it.has(key)],
    set: [{ ...WRITE, mustFind: true }, (it, key, cart) => it.set(key, cart)],
    delete: [DROP, (it, key) => it.delete(key)],
  },
});

interface AuthStorage {
  get(key: string): Promise<string | null>;
  set(key: string, text: string, seconds: number): unknown;
  delete(key: string): unknown;
  getAndDelete(key: string): Promise<unknown>;
  increment(key: string, seconds: number): unknown;
}

const signIn = (it: AuthStorage, token: string, user: Cart) =>
  it.set(
    token,
    JSON.stringify({ session: { token, userId: token, expiresAt: expires }, user }),
    TTL_S,
  );
const keepCode = (it: AuthStorage, key: string, cart: Cart) =>
  it.set(`verification:${key}`, JSON.stringify(cart), TTL_S);

/** Sessions are confirmed by all, and codes and counts by a majority. */
const authStorages = (replicas: number) => ({
  member: (db: Server) => secondaryStorage(db),
  redis: (client: Redis) =>
    waiting<AuthStorage>(
      redisStorage({ client }),
      ['set', 'delete', 'getAndDelete', 'increment'],
      () => client.wait(replicas, 0),
    ),
});

const authSessions = suite<AuthStorage>({
  name: 'better-auth session',
  hasVoters: true,
  open: authStorages(2),
  store: signIn,
  free: (it, token) => it.delete(token),
  calls: {
    get: [READ, async (it, token) => JSON.parse((await it.get(token))!)],
    set: [WRITE, signIn],
    delete: [DROP, (it, token) => it.delete(token)],
  },
});

const authCodes = suite<AuthStorage>({
  name: 'better-auth code',
  hasVoters: true,
  open: authStorages(1),
  store: keepCode,
  free: (it, key) => it.delete(`verification:${key}`),
  calls: {
    set: [WRITE, keepCode],
    getAndDelete: [
      TAKE,
      async (it, key) => JSON.parse(`${await it.getAndDelete(`verification:${key}`)}`),
    ],
    increment: [PLAIN, (it, key) => it.increment(key, TTL_S)],
  },
});

interface Tokens {
  upsert(id: string, payload: Cart, seconds: number): unknown;
  find(id: string): unknown;
  consume(id: string): unknown;
  destroy(id: string): unknown;
}

/** oidc-provider publishes no adapter for Redis. This one has a command for each call. */
function redisTokens(redis: Redis): Tokens {
  const plain = strings(redis);
  return {
    upsert: (id, payload) => withWait(redis, 2, plain.set(id, payload)),
    find: plain.get,
    consume: (id) => withWait(redis, 2, plain.set(`consumed:${id}`, Date.now())),
    destroy: (id) => withWait(redis, 2, plain.delete(id)),
  };
}

const upsert = (it: Tokens, id: string, cart: Cart) => it.upsert(id, cart, TTL_S);

const oidcProvider = suite<Tokens>({
  name: 'oidc-provider',
  hasVoters: true,
  open: { member: (db) => oidcAdapter(db)('AuthorizationCode'), redis: redisTokens },
  store: upsert,
  free: (it, id) => it.destroy(id),
  calls: {
    find: [READ, (it, id) => it.find(id)],
    upsert: [WRITE, upsert],
    consume: [DROP, (it, id) => it.consume(id)],
    destroy: [DROP, (it, id) => it.destroy(id)],
  },
});

function socketServer(adapter: ReturnType<typeof createAdapter | typeof createRedisAdapter>) {
  const io = new SocketServer({ adapter });
  io.on('cart', (_cart, done) => done(true));
  return io;
}

const socketServers = {
  member: (db: Server) => socketServer(createAdapter(db)),
  async redis(redis: Redis) {
    const subscriber = redis.duplicate();
    const io = socketServer(createRedisAdapter(redis, subscriber));
    await subscriber.ping();
    return io;
  },
};

const socketIo = suite<SocketServer>({
  name: 'socket.io',
  open: socketServers,
  serve: socketServers,
  calls: {
    serverSideEmitWithAck: [
      INSERT,
      async (io, _, cart) => (await io.serverSideEmitWithAck('cart', cart))[0],
    ],
    emitWithAck: [WRITE, (io, room, cart) => io.to(room).timeout(TTL_MS).emitWithAck('cart', cart)],
    fetchSockets: [PLAIN, (io, room) => io.in(room).fetchSockets()],
  },
});

export const adapters = [
  expressSession,
  expressRateLimit,
  rateLimiterFlexible,
  nestjsThrottler,
  keyv,
  authSessions,
  authCodes,
  oidcProvider,
  socketIo,
];
