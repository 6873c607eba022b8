import { setTimeout as sleep } from 'node:timers/promises';
import type { Db } from '@uncorded/node';

const INTERVAL_MS = 1000;

/** Every process calls this, and the one with the lease runs `job` each second until `signal` aborts. */
export async function runOnOneProcess(
  db: Db,
  name: string,
  signal: AbortSignal,
  job: () => unknown,
): Promise<void> {
  while (!signal.aborted) {
    try {
      // The lease renews itself. If its holder crashes, another process has it after `ttl`.
      await using lease = await db.acquireLease(name, { ttl: 3000, wait: 60_000, signal });
      while (lease?.held) {
        await job();
        await sleep(INTERVAL_MS, undefined, { signal });
      }
    } catch (error) {
      if (signal.aborted) return;
      console.error(`The job "${name}" failed, and will be tried again: ${error}`);
      await sleep(INTERVAL_MS);
    }
  }
}
