// A member of this release or the last, or a plain `Map`. It keeps no keys of its own on the heap.

import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type * as Uncorded from '@uncorded/node';
import { pauseCalls } from '../harness/pause.js';
import { LOOPBACK } from '../harness/ports.js';
import { serveCalls } from '../harness/remote.js';
import { inBatches, msOf } from '../harness/timing.js';
import { type Document, documentFor, newKey, TTL_MS } from '../harness/workload.js';

const POLL_MS = 50;
const KEY_LENGTH = 36;
const EVERYWHERE = { peers: 'all', timeout: 50_000 } as const;

let db: Uncorded.Server;
const plain = new Map<string, Document>();

async function until(condition: () => boolean): Promise<void> {
  while (!condition()) await sleep(POLL_MS);
}

const calls = {
  ...pauseCalls,
  growPlainMap: (count: number) =>
    inBatches(count, (index) =>
      plain.set(newKey(), JSON.parse(JSON.stringify(documentFor(index)))),
    ),

  async start(entry: string, options: Uncorded.ServerOptions = {}) {
    const { createServer }: typeof Uncorded = await import(entry);
    db = createServer({ host: LOOPBACK, port: 0, log: false, ...options });
    await db.ready;
    return db.address!;
  },
  async join(seed: string) {
    await db.join(seed);
  },
  linked: (peers: number) => until(() => db.stats().links.open === peers),
  /** Not by `size`, which would itself erase what has expired. */
  holds: (records: number) => until(() => db.stats().store.records === records),

  async grow(count: number, expiresAt: number) {
    const map = db.createMap('sessions');
    await inBatches(count, (index) => map.set(newKey(), documentFor(index), { expiresAt }));
    await db.flush(EVERYWHERE);
  },
  /** Writes each of `keys` numbered keys, or with `count` that many at random. Gives the last flush's time. */
  async overwrite(keys: number, count?: number) {
    const map = db.createMap('sessions');
    await inBatches(count ?? keys, (index) => {
      const number = count ? Math.floor(Math.random() * keys) : index;
      map.set(`${number}`.padStart(KEY_LENGTH, '0'), documentFor(index), { ttl: TTL_MS });
    });
    return msOf(() => db.flush(EVERYWHERE));
  },
  async list() {
    await db.createMap('sessions').page();
  },
  /** On a member that has not opened the map. */
  async index(count: number) {
    let indexed = 0;
    const user = (session: Document) => {
      indexed++;
      return session.user;
    };
    db.createMap('sessions', { ttl: TTL_MS, indexes: { user } });
    while (indexed < count) await nextTurn();
  },
  async clear() {
    db.createMap('sessions').clear();
    await db.flush(EVERYWHERE);
  },
};

export type PauseCalls = typeof calls;

serveCalls(calls);
