// An application with a cache, on a member or on Redis.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Cache, createServer, type Server } from '@uncorded/node';
import { Redis } from 'ioredis';
import { memoryBytes } from '../harness/memory.js';
import { LOOPBACK } from '../harness/ports.js';
import { serveCalls } from '../harness/remote.js';
import { inBatches, nowUs, perSecond } from '../harness/timing.js';

const HOT_KEYS = Array.from({ length: 1000 }, (_, index) => `cart:${index}`);
const CALLERS = 64;

let db: Server;
let cache: Cache;

/** About 5 kB as JSON, or 1 kB with eight lines. */
const cartOf = (user: number, lines = 42) => ({
  user,
  lines: Array.from({ length: lines }, (_, line) => ({
    sku: `sku-${user}-${line}`,
    name: `Crème brûlée nº ${line}`,
    cents: 199 + line,
    options: { size: 'large', isGift: line % 2 === 0, note: 'für Zoë' },
  })),
});

async function fromCallers(count: number, read: (key: string) => Promise<unknown>) {
  let next = 0;
  const caller = async () => {
    while (next < count)
      if (!(await read(HOT_KEYS[next++ % HOT_KEYS.length]!))) throw new Error('A miss.');
  };
  return perSecond(count, () => Promise.all(Array.from({ length: CALLERS }, caller)));
}

const calls = {
  async start(maxBytes: number, join?: string): Promise<string> {
    db = createServer({ host: LOOPBACK, port: 0, log: false, join });
    cache = db.createCache('bench', { maxBytes });
    await db.ready;
    return db.address!;
  },

  async hits(count: number) {
    for (const [index, key] of HOT_KEYS.entries())
      cache.set(key, cartOf(index), { ttl: 3_600_000 });
    const get = await perSecond(count, () =>
      inBatches(count, (index) => {
        if (!cache.get(HOT_KEYS[index % HOT_KEYS.length]!)) throw new Error('A miss.');
      }),
    );
    return { get, fetch: await fromCallers(count, (key) => cache.fetch(key, () => undefined)) };
  },

  async redisHits(port: number, count: number) {
    const redis = new Redis(port, LOOPBACK);
    for (const [index, key] of HOT_KEYS.entries())
      await redis.set(key, JSON.stringify(cartOf(index)), 'PX', 3_600_000);
    return fromCallers(count, async (key) => JSON.parse((await redis.get(key))!));
  },

  /** Returns how many were hits. */
  async play(keys: number[], valueLength: number): Promise<number> {
    let misses = 0;
    for (const key of keys) await cache.fetch(`${key}`, () => `${misses++}`.padEnd(valueLength));
    return keys.length - misses;
  },

  /** How much the process grows while it writes so many bytes, with deletes and tags. */
  async growth(bytes: number, lines: number): Promise<number> {
    const before = await memoryBytes();
    await inBatches(bytes / JSON.stringify(cartOf(0, lines)).length, (index) => {
      cache.set(`${index}`, cartOf(index, lines), { tags: [`user:${index >> 2}`, 'carts'] });
      if (index % 3 === 0) cache.get(`${index - 50}`);
      if (index % 5 === 0) cache.delete(`${index - 100}`);
      if (index % 40 === 0) cache.invalidate(`user:${(index >> 2) - 200}`);
    });
    return (await memoryBytes()) - before;
  },

  /** Microseconds for the call, and for a read that misses right behind it. */
  async invalidate(count: number): Promise<number> {
    await inBatches(count, (index) => cache.set(`${index}`, index, { tags: ['all'] }));
    // So that both sizes meet the same state of the processor's caches.
    for (let round = 0; round < 1000; round++) cache.invalidate('other');
    if (cache.stats().size !== count) throw new Error('The entries do not fit.');
    const start = nowUs();
    cache.invalidate('all');
    if (cache.get(`${count - 1}`) !== undefined) throw new Error('An entry is left.');
    const elapsedUs = nowUs() - start;
    while (cache.stats().size > 0) await nextTurn();
    return elapsedUs;
  },
};

export type CacheCalls = typeof calls;

serveCalls(calls);
