import { type AtomicTier, noVoters, PeerSync } from '@uncorded/atomic';
import { rules, type Store } from '@uncorded/store';
import type { Clock } from '@uncorded/transport';
import type { ConsistencyApi } from './member-api.js';

/** A member's calls that wait for other members. Those of the atomic tier need it to be on. */
export function consistencyCalls(
  clock: Clock,
  store: Store,
  atomic: AtomicTier | undefined,
  livePeers: () => readonly string[] | undefined,
): ConsistencyApi & { closeSync(): void } {
  const peerSync = new PeerSync(clock, store, livePeers);
  const tier = () => {
    if (atomic) return atomic;
    throw noVoters();
  };
  return {
    createAtomicMap: (name, options) => tier().createMap(name, options),
    acquireLease: async (name, options) => tier().leases.acquire(name, options),
    quorum: () => atomic?.quorum() ?? { state: 'off', voters: [], leader: undefined },
    recoverQuorum: async () => tier().recover(),
    sync: (options) => (atomic && !options?.peers ? atomic : peerSync).sync(options),
    flush(options) {
      if (options?.peers !== 'majority')
        return store.flush(options as Parameters<Store['flush']>[0]);
      return (async () =>
        tier().flush(rules.checkOptions(options, ['peers', 'timeout']).timeout))();
    },
    closeSync: () => peerSync.close(),
  };
}
