import { checkListener, checkOptions } from './check-options.js';
import { announce } from './collections/announce.js';
import { Backup } from './collections/backup.js';
import { Bridge, type BridgeListener } from './collections/bridge.js';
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
import { Watchers } from './collections/watchers.js';
import { decode } from './encoding/decode.js';
import { encode } from './encoding/encode.js';
import { systemClock, systemRandom } from './environment.js';
import { closedError, StoreError } from './error.js';
import { defaultLimits, resolveLimits, type StoreLimits } from './limits.js';
import { kindOf, nameOf } from './replica/collection-id.js';
import { uuidSource } from './replica/ids.js';
import { Replica } from './replica/replica.js';
import type { Channel, Peer } from './replication/channel.js';
import { Flushes, type FlushOptions } from './replication/flushes.js';
import { largestFrame } from './replication/frames.js';
import { type PeerAgreement, Replicator } from './replication/replicator.js';
import { Persistence } from './storage/persistence.js';
import type { WhenStored } from './storage/storage.js';
import type { StoreChange, StoreOptions, StoreStats, StoreWatchOptions } from './store-types.js';
import { AtMostOnce } from './take/at-most-once.js';
import type { HandOverOutcome } from './take/hand-over.js';

export function createStore(options?: StoreOptions): Store {
  return new Store(options);
}

/** Named sets and maps over one replica, kept in step with the peers that it is given. */
export class Store {
  readonly limits: StoreLimits;
  /** Resolves once what the storage held is here. Rejects with the storage's error if it cannot be. */
  readonly loaded: Promise<void>;
  /** For an exchange with a program that has plain two-phase sets. */
  readonly bridge: Bridge;
  /** For an export, and for restoring one. */
  readonly backup: Backup;
  readonly #replica: Replica;
  readonly #replicator: Replicator;
  readonly #persistence: Persistence | undefined;
  readonly #flushes: Flushes;
  readonly #atMostOnce: AtMostOnce;
  readonly #catalogue: Catalogue;
  readonly #context: CollectionContext;
  readonly #notes = new Map<string, string>();
  #closed: Promise<void> | undefined;

  constructor(options: StoreOptions = {}) {
    const { clock = systemClock, random = systemRandom, storage } = options;
    const {
      onError = warn,
      onStorageError = warn,
      onWarning = warn,
      onClockSkew = () => {},
    } = options;
    const { livePeers = () => Array.from(this.#replicator.peers(), ({ id }) => id) } = options;
    this.limits = resolveLimits(options.limits);
    const whenStored: WhenStored = (callback) =>
      this.#persistence ? this.#persistence.whenStored(callback) : callback();

    const bridgeListeners = new Set<BridgeListener>();
    const replica = new Replica(clock, random, this.limits, {
      wrote: (record, killed, at) => this.#replicator.wrote(record, killed, at),
      learned: (id) => this.#persistence?.dotsChanged(id),
      heldChanged: (record) => this.#persistence?.recordChanged(record),
      occupied: (id, holdsRecords) => this.#catalogue.occupied(id, holdsRecords),
      changed: (record, before, after, cause) => {
        announce(this.#context, record, before, after, cause);
        if (bridgeListeners.size === 0 || kindOf(record.collection) !== 'set') return;
        for (const listener of bridgeListeners)
          listener(nameOf(record.collection), cause === 'expiry' ? 'expired' : 'changed');
      },
    });
    this.#replica = replica;
    this.#replicator = new Replicator({
      replica,
      clock,
      whenStored,
      limits: this.limits,
      events: {
        clockSkew: onClockSkew,
        connected: (peer) => this.#atMostOnce.ownership.announceTo(peer),
        received: (peer, frame) => this.#atMostOnce.received(peer, frame),
        confirmed: ({ id, confirmedUpTo }) => {
          this.#flushes.confirmed(id, confirmedUpTo);
          this.#atMostOnce.handOver.peersChanged();
        },
        closed: (peer) => {
          this.#atMostOnce.peerClosed(peer);
          this.#flushes.channelClosed(peer.id);
          this.livePeersChanged();
        },
      },
    });
    this.#flushes = new Flushes({
      clock,
      limits: this.limits,
      whenStored,
      livePeers,
      askPeers: () => this.#replicator.askPeers(),
    });
    this.#atMostOnce = new AtMostOnce(clock, this.limits, replica, this.#replicator, (id, key) =>
      this.set(nameOf(id)).remove(key),
    );
    this.#catalogue = new Catalogue(replica, {
      warn: onWarning,
      opened(name, kind) {
        if (kind === 'set') for (const listener of bridgeListeners) listener(name, 'opened');
      },
    });
    this.#context = {
      replica,
      limits: this.limits,
      watchers: new Watchers(this.limits, onError),
      waiters: new Waiters(clock, this.limits),
      listings: new Listings(replica.core, clock),
      takes: this.#atMostOnce.takes,
      uuid: uuidSource(random),
    };
    this.bridge = new Bridge(this.#context, this.#catalogue, bridgeListeners);
    this.backup = new Backup(this.#context, this.#catalogue);
    this.#persistence =
      storage &&
      new Persistence({
        storage,
        clock,
        replica,
        notes: this.#notes,
        onClaim: (replicas) => this.#atMostOnce.ownership.adopt(replicas),
        onError: onStorageError,
      });
    this.loaded = this.#persistence?.loaded ?? Promise.resolve();
  }

  /** The largest frame to take. Lowering a limit does not cut a store off from its peers. */
  get maxFrameBytes(): number {
    return Math.max(largestFrame(this.limits), this.limits.maxFrameBytes);
  }

  createSet<T = unknown, Input = T>(
    name: string,
    options?: SetOptions<T, Input>,
  ): DocumentSet<T, Input> {
    const checked = { ...checkOptions(options, ['createId', 'schema']), ttl: Infinity };
    return this.#catalogue.open(
      name,
      'set',
      new DocumentSet(this.#context, name, checked),
      checked,
    );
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
      checked,
    );
  }

  createMap<T = unknown, Input = T>(
    name: string,
    options?: MapOptions<T, Input>,
  ): ValueMap<T, Input> {
    return this.#catalogue.open(
      name,
      'map',
      new ValueMap(this.#context, name, options),
      options ?? {},
    );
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
      shareValues,
    } = checkOptions(options, ['collection', 'prefix', 'signal', 'shareValues']);
    return this.#context.watchers.add(
      {
        listener: (change, id) => listener({ collection: nameOf(id), kind: kindOf(id), ...change }),
        wants: (id, key) =>
          (collection === undefined || nameOf(id) === collection) && key.startsWith(prefix),
        sharesValues: shareValues,
      },
      signal,
    );
  }

  connect(channel: Channel): Peer {
    this.#replica.checkOpen();
    // A peer's removal could not reach a record that is still on the disk.
    if (this.#persistence?.isLoading) {
      throw new StoreError('NOT_LOADED', 'Await store.loaded before you connect a peer.');
    }
    return this.#replicator.connect(channel);
  }

  /** Whether peers may take this store's state for the cluster's. It starts out false. */
  setReady(isReady: boolean): void {
    this.#replicator.setReady(isReady);
  }

  /**
   * Resolves when all earlier local changes are in the storage, if there is one, and that many
   * peers have confirmed them, with their count. After a `TIMEOUT` the changes still stand.
   */
  async flush(options?: FlushOptions): Promise<number> {
    this.#replica.checkOpen();
    return this.#flushes.flush(options);
  }

  /** To be called when one of `livePeers` has gone, or when they have become known. */
  livePeersChanged(): void {
    this.#flushes.livePeersChanged();
  }

  /**
   * To be called before the channels close for good. It stops answering takes and finds an heir
   * for them, then waits for its own takes, and for peers to confirm its changes. Each half has
   * `timeoutMs`. It never rejects.
   */
  async handOver(timeoutMs: number): Promise<HandOverOutcome> {
    const outcome = await this.#atMostOnce.handOver.run(timeoutMs);
    this.#flushes.abandon(
      new StoreError(
        'TIMEOUT',
        'This member left before enough others had confirmed. The changes stand.',
      ),
    );
    return outcome;
  }

  /** After a `handOver`, once the channels are closed: goes on as a new replica. */
  resume(): void {
    this.#atMostOnce.ownership.resume();
  }

  /** A small value that is kept in the storage, and is not replicated. */
  getNote(name: string): unknown {
    const encoded = this.#notes.get(name);
    return encoded === undefined ? undefined : decode(encoded);
  }

  setNote(name: string, value: unknown): void {
    const encoded = encode(value, defaultLimits);
    if (this.#closed || this.#notes.get(name) === encoded) return;
    this.#notes.set(name, encoded);
    this.#persistence?.changed();
  }

  /** How this store stands with each connected peer. */
  agreements(): PeerAgreement[] {
    return this.#replicator.agreements();
  }

  stats(): StoreStats {
    const { core, counters } = this.#replica;
    return {
      stateHash: core.hash().toString(16).padStart(12, '0'),
      collections: this.collections().length,
      records: core.recordCount,
      bytes: this.#replica.capacity.usedBytes,
      replicas: core.replicaCount,
      watchers: this.#context.watchers.count,
      waitingCalls: this.#context.waiters.count + this.#context.takes.count + this.#flushes.count,
      replicasOwned: this.#atMostOnce.ownership.count,
      storage: this.#persistence && {
        isFailing: this.#persistence.isFailing,
        ...this.#persistence.counters,
      },
      ...counters,
      ...this.#replicator.stats(),
    };
  }

  /**
   * Hands this turn's writes to the channels and stops at once. Resolves when the storage has them
   * and is closed. It never rejects, and what the store holds can still be read.
   */
  close(): Promise<void> {
    this.#closed ??= this.#close();
    return this.#closed;
  }

  async #close(): Promise<void> {
    const { takes, waiters, watchers, listings } = this.#context;
    // First, or a flush for all would take the closing channels for peers that have gone.
    this.#flushes.abandon(closedError());
    this.#replicator.close();
    this.#replica.close();
    for (const part of [takes, waiters, watchers, listings]) part.close();
    const { core } = this.#replica;
    await this.#persistence?.close(() =>
      this.#atMostOnce.ownership.release().filter((id) => core.holdsRecordsOf(id)),
    );
  }
}

function warn(error: unknown): void {
  process.emitWarning(error instanceof Error ? error : String(error));
}
