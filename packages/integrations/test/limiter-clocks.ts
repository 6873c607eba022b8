import { createCluster } from '@uncorded/node/testing';
import { onTestFinished, vi } from 'vitest';

/**
 * Three simulated members whose messages take no time, and a `Date` that keeps step with them. So
 * a framework's own store and ours read the same times, to the millisecond.
 */
export async function startInStep(member) {
  const cluster = await createCluster({ member, delayMs: 0 });
  await cluster.advance(5000);
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const startMs = Date.now() - Math.round(cluster.elapsedMs);
  const keepStep = () => vi.setSystemTime(startMs + Math.round(cluster.elapsedMs));
  return {
    dbs: cluster.members,
    async advance(ms) {
      await cluster.advance(ms);
      keepStep();
    },
    wait: (promise) => cluster.waitFor(promise).finally(keepStep),
  };
}
