import type { Clock } from '@uncorded/transport';
import type { CacheStats } from './caches/caches.js';
import type { CachePeers } from './caches/peers.js';
import type { StoreError } from './error.js';
import type { StoreLimits } from './limits.js';
import type { Random } from './replica/ids.js';
import type { ReplicationStats } from './replication/replicator.js';
import type { Storage } from './storage/storage.js';

export interface StoreOptions {
  clock?: Clock;
  random?: Random;
  limits?: Partial<StoreLimits>;
  /** The channels are encrypted, so records are never compressed: their sizes would give secrets away. */
  isEncrypted?: boolean;
  /** Keeps the data between runs. Without it the store is in memory only. */
  storage?: Storage;
  /**
   * The ids that `flush({ peers: 'all' })` waits for, or `undefined` while they are not known yet.
   * The default is those that are connected.
   */
  livePeers?: () => Iterable<string> | undefined;
  /** While it is true, `flush({ peers: 'all' })` rejects with `CUT_OFF`. */
  isCutOff?: () => boolean;
  /** Such a peer is never asked to be a successor. */
  isRetiring?: (peerId: string) => boolean;
  /**
   * Whether some peer may be running out of reach. Sessions that expire meanwhile keep their values,
   * until room is short. The default is whether a channel has closed, and none has taken its place.
   */
  isMissingPeers?: () => boolean;
  /** Lets one store at a time compute a cache's key, and shares which keys are read. */
  cachePeers?: CachePeers;
  /** A batch could not be stored. It is tried again each second. The default emits a warning. */
  onStorageError?: (error: unknown) => void;
  /** A peer answers takes by the same stored claim, so one of the two runs from a clone. */
  onClone?: (peerId: string) => void;
  /** Gets what a watch's listener throws. The default emits a process warning. */
  onError?: (error: unknown) => void;
  /** A call worked, but likely not as it was meant to. The default emits a process warning. */
  onWarning?: (warning: StoreError) => void;
  /** A peer's wall clock is at least a second ahead of ours (above 0) or behind it. */
  onClockSkew?: (peerId: string, skewMs: number) => void;
}

export interface StoreStats extends ReplicationStats {
  /** Equal on two stores that agree. */
  stateHash: string;
  collections: number;
  /** Siblings, markers and hidden records included. */
  records: number;
  /** About the memory that they take, hidden ones aside. `limits.maxBytes` is held against this. */
  bytes: number;
  /** What the stores of this process keep on the heap. `limits.maxHeapBytes` is held against this. */
  heapBytes: number;
  /** Past ones included. */
  replicas: number;
  watchers: number;
  waitingCalls: number;
  writes: number;
  removals: number;
  recordsMerged: number;
  /** The replicas that it answers takes for. */
  replicasOwned: number;
  /** By name. */
  caches: Record<string, CacheStats>;
  /** `undefined` without a storage. */
  storage:
    | { isFailing: boolean; batches: number; bytesWritten: number; failures: number }
    | undefined;
}
