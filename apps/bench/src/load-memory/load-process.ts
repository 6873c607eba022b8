// A member of this release or the last, which fills a data folder or loads one.

import type * as Uncorded from '@uncorded/node';
import { memoryBytes } from '../harness/memory.js';
import { LOOPBACK } from '../harness/ports.js';
import { serveCalls } from '../harness/remote.js';
import { inBatches, msOf } from '../harness/timing.js';
import { documentFor, newKey, TTL_MS } from '../harness/workload.js';

async function opener(entry: string, dataDir: string) {
  const { createServer }: typeof Uncorded = await import(entry);
  return () => createServer({ host: LOOPBACK, port: 0, log: false, dataDir });
}

const calls = {
  async fill(entry: string, dataDir: string, keys: number) {
    const db = (await opener(entry, dataDir))();
    await db.ready;
    const map = db.createMap('sessions', { ttl: TTL_MS });
    await inBatches(keys, (index) => map.set(newKey(), documentFor(index)));
    await db.flush({ timeout: 50_000 });
    await db.close();
  },

  /** Both sizes are counted from just before the member is made, with the package imported. */
  async load(entry: string, dataDir: string, keys: number) {
    const open = await opener(entry, dataDir);
    const liveBefore = await memoryBytes();
    const residentBefore = process.memoryUsage.rss();
    const db = open();
    const ms = await msOf(() => db.ready);
    // The kernel's own high-water mark, so no peak falls between samples. It counts mapped files.
    const peakBytes = process.resourceUsage().maxRSS * 1024 - residentBefore;
    const liveBytes = (await memoryBytes()) - liveBefore;
    const { records } = db.stats().store;
    if (records !== keys) throw new Error(`${records} of ${keys} keys were loaded.`);
    await db.close();
    return { ms, peakBytes, liveBytes };
  },
};

export type LoadCalls = typeof calls;

serveCalls(calls);
