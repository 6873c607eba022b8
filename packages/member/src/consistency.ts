import type { AtomicTier } from '@uncorded/atomic/internal';
import { noVoters, PeerSync } from '@uncorded/group/internal';
import { rules, type Store } from '@uncorded/store';
import type { MemberContext } from './context.js';
import type { ConsistencyApi } from './member-api.js';

/** With a group of voters it takes a majority of them not to be, and otherwise half of the members. */
export function isCutOff({ atomic, health }: Pick<MemberContext, 'atomic' | 'health'>): boolean {
  return atomic?.hasMajority === undefined ? health.reach.isCutOff : !atomic.hasMajority;
}

/** A member's calls that wait for other members. Those of the atomic tier need it to be on. */
export function consistencyCalls(
  context: MemberContext,
  livePeers: () => readonly string[] | undefined,
): ConsistencyApi & { closeSync(): void } {
  const { clock, store, atomic, health } = context;
  const peerSync = new PeerSync(clock, store, {
    livePeers,
    peersNeeded: () => health.reach.peersNeeded(),
    isCutOff: () => isCutOff(context),
  });
  const tier = (): AtomicTier => {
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
