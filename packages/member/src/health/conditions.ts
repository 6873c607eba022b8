import type { AtomicTier } from '@uncorded/atomic';
import { type Condition, conditions } from '@uncorded/health';
import type { Store } from '@uncorded/store';

/** What is wrong with this member's own stores. */
export function conditionsOf(store: Store, tier: AtomicTier | undefined): Condition[] {
  const atomic = tier?.stats();
  const holds: Record<Condition, boolean> = {
    full: store.isFull,
    diskFailing: store.isStorageFailing,
    atomicFull: atomic !== undefined && atomic.bytes >= atomic.maxBytes,
    atomicDiskFailing: atomic?.isDiskFailing ?? false,
  };
  return conditions.filter((it) => holds[it]);
}
