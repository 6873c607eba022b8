// One whole member on real sockets, for the benchmarks of growth.

import { createServer } from '@uncorded/node';
import { memoryBytes } from '../harness/memory.js';
import { LOOPBACK } from '../harness/ports.js';
import { serveCalls } from '../harness/remote.js';
import { documentFor } from '../harness/workload.js';
import { meterOf } from './meter.js';
import { workOn } from './work.js';

const ADD_INTERVAL_MS = 10;

const db = createServer({ host: LOOPBACK, port: 0, log: false });
await db.ready;
let adds = 0;

const calls = {
  ...workOn(db),
  ...meterOf(() => [db]),
  memoryBytes,
  address: () => db.address!,
  join: (seed: string) => db.join(seed),

  /** Until the process ends. After a late timer it makes up the adds that were due. */
  addSteadily(perSecond: number, ttlMs: number) {
    const codes = db.createExpiringSet('codes', { ttl: ttlMs });
    const startMs = performance.now();
    setInterval(() => {
      const due = ((performance.now() - startMs) / 1000) * perSecond;
      while (adds < due) codes.add(documentFor(adds++));
    }, ADD_INTERVAL_MS);
  },
  async footprint() {
    const { records } = db.stats().store;
    const residentBytes = process.memoryUsage.rss();
    return { records, residentBytes, memoryBytes: await memoryBytes() };
  },
};

export type GrowthCalls = typeof calls;

serveCalls(calls);
