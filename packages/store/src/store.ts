import { hasExpired, isSameDot } from '@uncorded/crdt';
import { checkListener, checkOptions } from './check-options.js';
import { Catalogue, type CollectionInfo } from './collections/catalogue.js';
import type { CollectionContext } from './collections/collection.js';
import {
  DocumentSet,
  type ExpiringSetOptions,
  type SetOptions,
} from './collections/document-set.js';
import { checkDefaultTtl } from './collections/expiry.js';
import { Listings } from './collections/listings.js';
import { type MapOptions, ValueMap } from './collections/value-map.js';
import { Waiters } from './collections/waiters.js';
import { type Change, Watchers } from './collections/watchers.js';
import { type Clock, type Random, systemClock, systemRandom } from './environment.js';
import { defaultLimits, resolveLimits, type StoreLimits } from './limits.js';
import { type CollectionKind, kindOf, nameOf } from './replica/collection-id.js';
import { uuidSource } from './replica/ids.js';
import { type Cause, Replica, type StoredRecord, type VisibleRecord } from './replica/replica.js';
import type { Channel, Peer } from './replication/channel.js';
import { largestFrame } from './replication/frames.js';
import { type ReplicationStats, Replicator } from './replication/replicator.js';

export interface StoreOptions {
  clock?: Clock;
  random?: Random;
  limits?: Partial<StoreLimits>;
  /** Gets what a watch's listener throws. The default emits a process warning. */
  onError?: (error: unknown) => void;
  /** A peer's wall clock is at least a second ahead of ours (above 0) or behind it. */
  onClockSkew?: (peerId: string, skewMs: number) => void;
}

export interface StoreChange extends Change {
  collection: string;
  kind: CollectionKind;
}

export interface StoreWatchOptions {
  collection?: string;
  prefix?: string;
  signal?: AbortSignal;
}

export interface StoreStats extends ReplicationStats {
  /** Equal on two stores that agree. */
  stateHash: string;
  collections: number;
  /** Siblings, markers and hidden records included. */
  records: number;
  /** Past ones included. */
  replicas: number;
  watchers: number;
  waitingCalls: number;
  writes: number;
  removals: number;
  recordsMerged: number;
}

/** Peers erase at slightly different times, and a repair may bring word of the first. */
const EXPIRY_SPREAD_MS = 1000;

export function createStore(options?: StoreOptions): Store {
  return new Store(options);
}

/** Named sets and maps over one replica, kept in step with the peers that it is given. */
export class Store {
  readonly limits: StoreLimits;
  readonly #replica: Replica;
  readonly #replicator: Replicator;
  readonly #catalogue: Catalogue;
  readonly #context: CollectionContext;

  constructor({
    clock = systemClock,
    random = systemRandom,
    limits,
    onError = warn,
    onClockSkew,
  }: StoreOptions = {}) {
    this.limits = resolveLimits(limits);
    const replica = new Replica(clock, random, {
      wrote: (record, killed, at) => this.#replicator.wrote(record, killed, at),
      changed: (record, before, after, cause) => this.#changed(record, before, after, cause),
    });
    this.#replica = replica;
    this.#replicator = new Replicator({
      replica,
      clock,
      maxQueueBytes: this.limits.maxQueueBytes,
      onClockSkew,
    });
    this.#catalogue = new Catalogue(replica);
    this.#context = {
      replica,
      limits: this.limits,
      watchers: new Watchers(onError),
      waiters: new Waiters(clock),
      listings: new Listings(replica.core, clock),
      uuid: uuidSource(random),
    };
  }

  /** The largest frame to take. Lowering a limit does not cut a store off from its peers. */
  get maxFrameBytes(): number {
    return Math.max(largestFrame(this.limits), largestFrame(defaultLimits));
  }

  createSet<T = unknown, Input = T>(
    name: string,
    options?: SetOptions<T, Input>,
  ): DocumentSet<T, Input> {
    const checked = { ...checkOptions(options, ['createId', 'schema']), ttl: Infinity };
    return this.#catalogue.open(name, 'set', new DocumentSet(this.#context, name, checked));
  }

  createExpiringSet<T = unknown, Input = T>(
    name: string,
    options: ExpiringSetOptions<T, Input>,
  ): DocumentSet<T, Input> {
    const checked = checkOptions(options, ['ttl', 'createId', 'schema']);
    checkDefaultTtl(checked.ttl);
    return this.#catalogue.open(
      name,
      'expiring set',
      new DocumentSet(this.#context, name, checked),
    );
  }

  createMap<T = unknown, Input = T>(
    name: string,
    options?: MapOptions<T, Input>,
  ): ValueMap<T, Input> {
    return this.#catalogue.open(name, 'map', new ValueMap(this.#context, name, options));
  }

  /** The set that is open under this name, or else a view with no options, which opens nothing. */
  set(name: string): DocumentSet {
    return this.#catalogue.find(name, 'set', () => new DocumentSet(this.#context, name));
  }

  /** Likewise for a map. */
  map(name: string): ValueMap {
    return this.#catalogue.find(name, 'map', () => new ValueMap(this.#context, name));
  }

  /** Those that are open here, and those that hold data, by name. */
  collections(): CollectionInfo[] {
    return this.#catalogue.list();
  }

  /** Like a collection's `watch`, across all of them, or on a name whose kind is not known. */
  watch(listener: (change: StoreChange) => unknown, options?: StoreWatchOptions): () => void {
    checkListener(listener);
    const {
      collection,
      prefix = '',
      signal,
    } = checkOptions(options, ['collection', 'prefix', 'signal']);
    return this.#context.watchers.add(
      {
        listener: (change, id) => listener({ collection: nameOf(id), kind: kindOf(id), ...change }),
        wants: (id, key) =>
          (collection === undefined || nameOf(id) === collection) && key.startsWith(prefix),
      },
      signal,
    );
  }

  connect(channel: Channel): Peer {
    this.#replica.checkOpen();
    return this.#replicator.connect(channel);
  }

  /** Whether peers may take this store's state for the cluster's. It starts out false. */
  setReady(isReady: boolean): void {
    this.#replicator.setReady(isReady);
  }

  /** Later writes get a new replica id. */
  renewReplica(): void {
    this.#replica.renew();
  }

  stats(): StoreStats {
    const { core, counters } = this.#replica;
    return {
      stateHash: core.hash().toString(16).padStart(12, '0'),
      collections: this.collections().length,
      records: core.recordCount,
      replicas: core.replicaCount,
      watchers: this.#context.watchers.count,
      waitingCalls: this.#context.waiters.count,
      ...counters,
      ...this.#replicator.stats(),
    };
  }

  /** Hands this turn's writes to the channels, and stops. What it holds can still be read. */
  close(): void {
    this.#replicator.close();
    this.#replica.close();
    this.#context.waiters.close();
    this.#context.watchers.close();
    this.#context.listings.close();
  }

  #changed(
    record: StoredRecord,
    before: VisibleRecord | undefined,
    after: VisibleRecord | undefined,
    cause: Cause,
  ): void {
    const { collection, key } = record;
    const { waiters, listings, watchers } = this.#context;
    waiters.keyChanged(collection, key);
    if (isSameDot(before, after)) return;
    if (!before || !after) listings.keyChanged(collection, key, after !== undefined);
    if (watchers.count === 0) return;
    const isUncovered = after !== undefined && !isSameDot(record, after);
    // Its own expiry is about to be swept, and reported then.
    if (isUncovered && hasExpired(after, this.#replica.moment())) return;
    const type = after ? 'set' : this.#wasExpiry(before!, cause) ? 'expire' : 'delete';
    const local = cause === 'local' && type !== 'expire';
    watchers.notify({ collection, type, key, encoded: after?.value, local }, isUncovered);
  }

  #wasExpiry(record: VisibleRecord, cause: Cause): boolean {
    const at = this.#replica.moment();
    if (cause === 'expiry' || hasExpired(record, at)) return true;
    return cause === 'repair' && record.deadline - at.monotonic < EXPIRY_SPREAD_MS;
  }
}

function warn(error: unknown): void {
  process.emitWarning(error instanceof Error ? error : 'A listener of a watch threw.');
}
