import type { AtomicTier } from '@uncorded/atomic/internal';
import { type Condition, conditions } from '@uncorded/health/internal';
import type { Store } from '@uncorded/store';

const NEARLY_FULL = 0.8;
/** An add that does not fit is refused, so the jobs stop just short of their budget. */
const JOBS_FULL = 0.99;

/** What is wrong with this member's own stores. */
export function conditionsOf(store: Store, tier: AtomicTier | undefined): Condition[] {
  const atomic = tier?.stats();
  const atomicFullness = atomic ? atomic.bytes / atomic.maxBytes : 0;
  const jobFullness = atomic ? atomic.jobs.bytes / atomic.jobs.maxBytes : 0;
  const holds: Record<Condition, boolean> = {
    full: store.isFull,
    nearlyFull: !store.isFull && store.fullness >= NEARLY_FULL,
    diskFailing: store.isStorageFailing,
    atomicFull: atomicFullness >= 1,
    atomicNearlyFull: atomicFullness >= NEARLY_FULL && atomicFullness < 1,
    atomicDiskFailing: atomic?.isDiskFailing ?? false,
    atomicSetAside: tier?.setAside !== undefined,
    jobsFull: jobFullness >= JOBS_FULL,
    jobsNearlyFull: jobFullness >= NEARLY_FULL && jobFullness < JOBS_FULL,
  };
  return conditions.filter((it) => holds[it]);
}
