// One member with `voters: 3`, of this release or the last.

import type * as Uncorded from '@uncorded/node';
import { memoryBytes } from '../harness/memory.js';
import { pauseCalls } from '../harness/pause.js';
import { LOOPBACK } from '../harness/ports.js';
import { serveCalls } from '../harness/remote.js';
import { processorUs } from '../harness/timing.js';
import { type Document, documentFor, newKey, TTL_MS } from '../harness/workload.js';
import { callsOn } from './callers.js';
import { untilSeated } from './seating.js';

const LEASE = 'job';

let db: Uncorded.Server;
let keys: Uncorded.AtomicMap<Document>;
let held: Uncorded.Lease | undefined;
/** For each call in line: its place, and the fence that it got, if any. */
const turns: Promise<{ place: number; fence: number | undefined }>[] = [];

const calls = {
  async start(seeds: string[], dataDir: string | null, entry: string) {
    const { createServer }: typeof Uncorded = await import(entry);
    const disk = dataDir ? { dataDir } : {};
    db = createServer({ host: LOOPBACK, port: 0, log: false, join: seeds, voters: 3, ...disk });
    keys = db.createAtomicMap('keys', { ttl: TTL_MS });
    await db.ready;
    return db.address!;
  },
  seated: () => untilSeated(db),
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
  async holdLease() {
    held = await db.acquireLease(LEASE, { ttl: TTL_MS });
  },
  releaseLease: () => held!.release(),
  /** Resolves once the call stands in line. It releases the lease as soon as it has it. */
  async waitForLease(place: number) {
    const turn = db.acquireLease(LEASE, { wait: TTL_MS }).then(async (lease) => {
      await lease?.release();
      return { place, fence: lease?.fence };
    });
    turns.push(turn);
    // A member's calls reach the log in order.
    await keys.set('last in line', documentFor(place));
  },
  turns: () => Promise.all(turns),
  id: () => db.id,
  bytesSent: () => db.stats().links.bytesSent,
  processorUs,
  keyCount: () => db.stats().atomic!.keys,
  memoryBytes,
  ...pauseCalls,
  ...callsOn(async (key, value) => (await keys.setIfAbsent(key, value)).won),
};

export type VoterCalls = typeof calls;

serveCalls(calls);
