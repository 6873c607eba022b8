// One member of a group of three voters.

import { setTimeout as sleep } from 'node:timers/promises';
import { type AtomicMap, createServer, type Server } from '@uncorded/node';
import { memoryBytes } from '../harness/memory.js';
import { pauseCalls } from '../harness/pause.js';
import { LOOPBACK } from '../harness/ports.js';
import { serveCalls } from '../harness/remote.js';
import { type Document, documentFor, newKey, TTL_MS } from '../harness/workload.js';
import { callsOn } from './callers.js';

const POLL_MS = 10;

let db: Server;
let keys: AtomicMap<Document>;

const calls = {
  async start(seeds: string[], dataDir: string | null) {
    const disk = dataDir ? { dataDir } : {};
    db = createServer({ host: LOOPBACK, port: 0, log: false, join: seeds, voters: 3, ...disk });
    keys = db.createAtomicMap('keys', { ttl: TTL_MS });
    await db.ready;
    return db.address!;
  },
  /** Gives whether it leads, once it votes in a group that has a leader. */
  async seated() {
    while (db.quorum().state !== 'available' || !db.quorum().voters.includes(db.id)) {
      await sleep(POLL_MS);
    }
    return db.quorum().leader === db.id;
  },
  /** Writes one key after another until `id` votes, and gives the longest call. */
  async slowestUntilSeated(id: string) {
    let slowestMs = 0;
    while (!db.quorum().voters.includes(id)) {
      const startMs = performance.now();
      await keys.set(newKey(), documentFor(0));
      slowestMs = Math.max(slowestMs, performance.now() - startMs);
    }
    return slowestMs;
  },
  id: () => db.id,
  keyCount: () => db.stats().atomic!.keys,
  memoryBytes,
  ...pauseCalls,
  ...callsOn(async (key, value) => (await keys.setIfAbsent(key, value)).won),
};

export type VoterCalls = typeof calls;

serveCalls(calls);
