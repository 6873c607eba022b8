// Each kind's calls, as an application would make them on Redis.

import type { Redis } from 'ioredis';
import { newKey, TTL_MS } from '../harness/workload.js';
import type { Cart } from './carts.js';

const parse = (text: string | null) => text && JSON.parse(text);

/** The `WAIT` leaves with the command, and not after its reply. */
export async function withWait<T>(redis: Redis, replicas: number, command: T) {
  return (await Promise.all([command, redis.wait(replicas, 0)]))[0];
}

function script(redis: Redis, lua: string) {
  const sha = redis.script('LOAD', lua) as Promise<string>;
  return sha.then(
    (sha) =>
      (key: string, ...args: (string | number)[]) =>
        redis.evalsha(sha, 1, key, ...args),
  );
}

const COUNT = `local count = redis.call('INCR', KEYS[1])
if count == 1 then redis.call('PEXPIRE', KEYS[1], ARGV[1]) end
return count`;

export function strings(redis: Redis) {
  const get = async (key: string) => parse(await redis.get(key));
  const set = (key: string, cart: unknown) => redis.set(key, JSON.stringify(cart), 'PX', TTL_MS);
  const take = async (key: string) => parse(await redis.getdel(key));
  return {
    get,
    set,
    take,
    remove: take,
    add: (cart: Cart, { id }: { id: string }) => set(id, cart),
    has: (key: string) => redis.exists(key),
    delete: (key: string) => redis.del(key),
    touch: (key: string) => redis.pexpire(key, TTL_MS),
    expiresAt: (key: string) => redis.pexpiretime(key),
    invalidate: (tag: string) => redis.incr(tag),
    async page({ limit }: { limit: number }) {
      const [, keys] = await redis.scan(0, 'COUNT', limit);
      return (await redis.mget(keys.slice(0, limit))).map(parse);
    },
    async fetch(key: string, compute: () => Cart) {
      const found = await get(key);
      if (found) return found;
      const cart = compute();
      await set(key, cart);
      return cart;
    },
  };
}

export const counts = (redis: Redis) => ({
  increment: (key: string) => redis.incr(key),
  get: (key: string) => redis.get(key),
  reset: (key: string) => redis.del(key),
});

export async function limiter(redis: Redis) {
  const count = await script(redis, COUNT);
  return {
    ...counts(redis),
    consume: (key: string) => count(key, TTL_MS),
    refund: (key: string) => redis.decr(key),
  };
}

export const hashes = (redis: Redis) => ({
  track(key: string, cart: Cart) {
    const field = newKey();
    const update = (value: Cart) => redis.hset(key, field, JSON.stringify(value));
    return update(cart).then(() => ({ update, leave: () => redis.hdel(key, field) }));
  },
  get: async (key: string) => (await redis.hvals(key)).map(parse),
  has: (key: string) => redis.exists(key),
});

/** A write waits for one replica, which makes a majority. A change is a script. */
export async function confirmedStrings(redis: Redis) {
  const plain = strings(redis);
  const confirmed = <T>(command: T) => withWait(redis, 1, command);
  const count = await script(redis, COUNT);
  const swap = await script(
    redis,
    `if (redis.call('GET', KEYS[1]) or '') ~= ARGV[1] then return 0 end
    return redis.call('SET', KEYS[1], ARGV[2], 'PX', ARGV[3])`,
  );
  const change = await script(
    redis,
    `local text
    for _, key in ipairs({KEYS[1], unpack(ARGV)}) do
      local cart = cjson.decode(redis.call('GET', key) or '{"user":{"id":0}}')
      cart.user.id = cart.user.id + 1
      text = cjson.encode(cart)
      redis.call('SET', key, text, 'KEEPTTL')
    end
    return text`,
  );
  const updateMany = async ([key, ...others]: string[]) =>
    parse((await confirmed(change(key!, ...others))) as string);
  return {
    get: plain.get,
    page: plain.page,
    set: (key: string, cart: Cart) => confirmed(plain.set(key, cart)),
    delete: (key: string) => confirmed(plain.delete(key)),
    take: (key: string) => confirmed(plain.take(key)),
    increment: (key: string) => confirmed(count(key, TTL_MS)),
    setIfAbsent: (key: string, cart: Cart) =>
      confirmed(redis.set(key, JSON.stringify(cart), 'PX', TTL_MS, 'NX')),
    compareAndSet: (key: string, _version: number, cart: Cart) =>
      confirmed(swap(key, '', JSON.stringify(cart), TTL_MS)),
    update: (key: string) => updateMany([key]),
    updateMany,
  };
}

export async function locks(redis: Redis) {
  const unlock = await script(
    redis,
    `if redis.call('GET', KEYS[1]) == ARGV[1] then return redis.call('DEL', KEYS[1]) end`,
  );
  return {
    async acquireLease(name: string) {
      const token = newKey();
      const won = await withWait(redis, 1, redis.set(name, token, 'PX', 10_000, 'NX'));
      return won ? { release: () => withWait(redis, 1, unlock(name, token)) } : undefined;
    },
  };
}

export function channels(redis: Redis) {
  return {
    publish: (topic: string, message: unknown) => redis.publish(topic, JSON.stringify(message)),
    subscribe: <T>(topic: string, listener: (message: T) => unknown) =>
      redis
        .duplicate()
        .on('message', (_topic, text) => listener(JSON.parse(text)))
        .subscribe(topic),
  };
}
