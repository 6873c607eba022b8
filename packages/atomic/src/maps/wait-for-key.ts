import { type AtomicCallOptions, DEFAULT_MAJORITY_MS } from '@uncorded/api/internal';
import { ask } from '../call-context.js';
import type { Feed } from './feed.js';
import { entryOf, type MapContext, type MapResult } from './operations.js';

/** Reads the key once, and if it is missing, waits until the member's own copy gets it. */
export async function waitForKey(
  context: MapContext,
  feed: Feed,
  get: { op: 'get'; map: string; key: string },
  waitMs: number,
  { timeout = DEFAULT_MAJORITY_MS, signal }: AtomicCallOptions,
): Promise<MapResult> {
  const endsAtMs = context.clock.monotonic() + waitMs;
  const leftMs = () => Math.ceil(endsAtMs - context.clock.monotonic());
  const waiter = feed.wait(get.map, get.key);
  try {
    for (;;) {
      const read = await ask(context, get, { timeout: Math.max(leftMs(), timeout), signal });
      if (read.ok || leftMs() <= 0) return read;
      const row = await waiter.nextRow(feed.isClosed ? 0 : leftMs(), signal);
      // A copy that lags may bring a row that was already gone at the read.
      if (row && row.version > (read.asOf ?? Infinity)) return { ok: true, ...entryOf(row) };
      // Silence says nothing on a member that does not follow the log, so that one reads again.
      if (!row && feed.isLive) return read;
    }
  } finally {
    waiter.end();
  }
}
