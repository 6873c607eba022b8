// One whole member, which does the work that a benchmark asks of it.

import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { createServer, type Server, type ServerOptions } from '@uncorded/node';
import { memoryBytes } from './memory.js';
import { LOOPBACK } from './ports.js';
import { serveCalls } from './remote.js';
import {
  inBatches,
  latencyOf,
  latencyOfEach,
  msOf,
  nowUs,
  perSecond,
  processorUs,
} from './timing.js';
import { documentFor, newKeys, sampleOf, TTL_MS } from './workload.js';

const POLL_MS = 2;
const EVERYWHERE = { peers: 'all', timeout: 50_000 } as const;

let db: Server;
let keys: string[] = [];

const sessions = () => db.createMap('sessions', { ttl: TTL_MS });
const codes = () => db.createExpiringSet('codes', { ttl: TTL_MS });
const collections = { sessions, codes };

async function until(condition: () => boolean): Promise<void> {
  while (!condition()) await sleep(POLL_MS);
}

const calls = {
  async start(options: ServerOptions) {
    db = createServer({ host: LOOPBACK, port: 0, log: false, ...options });
    await db.ready;
    return db.address!;
  },
  linked: (peers: number) => until(() => db.stats().links.open === peers),
  stats: () => db.stats(),

  makeKeys(count: number) {
    keys = newKeys(count);
  },
  /** Writes a second, counted when every peer has confirmed them. */
  write() {
    const map = sessions();
    return perSecond(keys.length, async () => {
      await inBatches(keys.length, (index) => map.set(keys[index]!, documentFor(index)));
      await db.flush(EVERYWHERE);
    });
  },
  /** Likewise for a set that makes its own ids. */
  add(count: number) {
    const set = codes();
    return perSecond(count, async () => {
      await inBatches(count, (index) => set.add(documentFor(index)));
      await db.flush(EVERYWHERE);
    });
  },
  size: (name: keyof typeof collections) => collections[name]().size,
  /** Reads a second, of keys picked at random. */
  read(name: keyof typeof collections, count: number) {
    const collection = collections[name]();
    const picked = sampleOf([...collection.keys()], count);
    return perSecond(count, () => {
      for (const key of picked)
        if (collection.get(key) === undefined) throw new Error('A key is missing.');
    });
  },

  /** The time from `join` until all the records are here. */
  fill: (seed: string, count: number) =>
    msOf(async () => {
      await db.join(seed);
      await until(() => db.createMap('sessions').size >= count);
    }),
  memoryBytes,
  processorUs,

  /** Writes one key at a time, each once `echo` on another member has answered the last. */
  async ping(count: number) {
    const [pings, echoes] = [sessions(), db.createMap<number>('echoes')];
    const samples: number[] = [];
    for (const [index, key] of newKeys(count).entries()) {
      const start = nowUs();
      pings.set(key, documentFor(index));
      samples.push((await echoes.waitFor(key, { timeout: 10_000 }))! - start);
    }
    return latencyOf(samples);
  },
  /** Answers each write with the time at which it could be read here. */
  echo() {
    const echoes = db.createMap<number>('echoes');
    sessions().watch(({ key }) => echoes.set(key, nowUs()));
  },

  /** Adds one in each turn, so that none shares a frame. Returns the ids, and the bytes for each peer. */
  async addSingly(count: number) {
    await db.flush(EVERYWHERE);
    const before = db.stats().links;
    const ids: string[] = [];
    while (ids.length < count) {
      ids.push(codes().add(documentFor(ids.length)).id);
      await nextTurn();
    }
    await db.flush(EVERYWHERE);
    return {
      ids,
      bytesEach: (db.stats().links.bytesSent - before.bytesSent) / before.open / count,
    };
  },
  take(ids: string[]) {
    const set = codes();
    return latencyOfEach(ids, async (id) => {
      if (!(await set.take(id))) throw new Error('A take found nothing.');
    });
  },
};

export type StoreCalls = typeof calls;

serveCalls(calls);
