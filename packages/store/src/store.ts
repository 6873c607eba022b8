import { assemble } from './assemble.js';
import { Cache, type CacheOptions, cacheKind } from './caches/cache.js';
import { checkOptions } from './check-options.js';
import type { Catalogue, CollectionInfo } from './collections/catalogue.js';
import type { CollectionContext } from './collections/context.js';
import { Counters, type CountersOptions } from './collections/counters.js';
import { DeferredWrites } from './collections/deferred-writes.js';
import {
  DocumentSet,
  type ExpiringSetOptions,
  type SetOptions,
} from './collections/document-set.js';
import { checkDefaultTtl } from './collections/expiry.js';
import { collectionId } from './collections/kind.js';
import { type CollectionKind, kinds } from './collections/kinds.js';
import { LimiterRecords } from './collections/limiter-records.js';
import {
  checkSessionMapOptions,
  SessionMap,
  type SessionMapOptions,
} from './collections/session-map.js';
import { type MapOptions, ValueMap } from './collections/value-map.js';
import { type StoreChange, type StoreWatchOptions, watchAll } from './collections/watch-all.js';
import { decodeText } from './encoding/decode.js';
import { encodeToText } from './encoding/encode.js';
import { closedError, StoreError } from './error.js';
import { Backup } from './exchange/backup.js';
import { Bridge } from './exchange/bridge.js';
import { defaultLimits, type StoreLimits } from './limits.js';
import type { Replica } from './replica/replica.js';
import type { Channel, Peer } from './replication/channel.js';
import type { Flushes, FlushOptions } from './replication/flushes.js';
import { largestFrame } from './replication/frames.js';
import type { PeerAgreement, Replicator } from './replication/replicator.js';
import { stampNotes } from './storage/notes.js';
import type { Persistence } from './storage/persistence.js';
import type { StoreOptions, StoreStats } from './store-types.js';
import type { AtMostOnce } from './take/at-most-once.js';
import type { HandOverOutcome } from './take/hand-over.js';

export function createStore(options?: StoreOptions): Store {
  return new Store(options);
}

/** Named collections over one replica, kept in step with the peers that it is given. */
export class Store {
  readonly limits: StoreLimits;
  /** Resolves once what the storage held is here. Rejects with the storage's error if it cannot be. */
  readonly loaded: Promise<void>;
  /** For an exchange with a program that has plain two-phase sets. */
  readonly bridge: Bridge;
  /** For an export, and for restoring one. */
  readonly backup: Backup;
  readonly limiterRecords: LimiterRecords;
  readonly #replica: Replica;
  readonly #replicator: Replicator;
  readonly #persistence: Persistence | undefined;
  readonly #flushes: Flushes;
  readonly #atMostOnce: AtMostOnce;
  readonly #catalogue: Catalogue;
  readonly #deferred: DeferredWrites;
  readonly #context: CollectionContext;
  readonly #notes = new Map<string, string>();
  #closed: Promise<void> | undefined;

  constructor(options: StoreOptions = {}) {
    const parts = assemble(options, this.#notes);
    this.#replica = parts.context.replica;
    this.#replicator = parts.replicator;
    this.#persistence = parts.persistence;
    this.#flushes = parts.flushes;
    this.#atMostOnce = parts.atMostOnce;
    this.#catalogue = parts.catalogue;
    this.#context = parts.context;
    this.#deferred = new DeferredWrites(this.#replica, this.#context.increments);
    this.limits = this.#context.limits;
    this.bridge = new Bridge(this.#context, this.#catalogue);
    this.backup = new Backup(this.#context, this.#catalogue);
    this.limiterRecords = new LimiterRecords(this.#replica);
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

  createSessionMap<T = unknown, Input = T>(
    name: string,
    options: SessionMapOptions<T, Input>,
  ): SessionMap<T, Input> {
    const checked = checkSessionMapOptions(options);
    const sessions = new SessionMap<T, Input>(this.#context, name, checked);
    return this.#catalogue.open(name, 'session-map', sessions, checked);
  }

  createCounters(name: string, options: CountersOptions): Counters {
    const counters = new Counters(this.#context, name, options ?? {});
    return this.#catalogue.open(name, 'counters', counters, options);
  }

  createCache<T = unknown, Input = T>(
    name: string,
    options?: CacheOptions<T, Input>,
  ): Cache<T, Input> {
    const cache = this.#catalogue.open(
      name,
      'cache',
      new Cache(this.#context, name, options),
      options ?? {},
    );
    this.#context.caches.open(collectionId(cacheKind, name), cache);
    return cache;
  }

  /** For what a peer's `cachePeers.tellRead` was told. */
  peerHasRead(cache: string, key: string): void {
    this.#context.caches.peerHasRead(cache, key);
  }

  /** The collection that is open under this name, or else a view, which opens nothing. */
  view<K extends CollectionKind>(
    kind: K,
    name: string,
    options?: K extends 'counters' ? CountersOptions : never,
  ): ReturnType<(typeof kinds)[K]['view']> {
    return this.#catalogue.find(name, kind, () =>
      kinds[kind].view(this.#context, name, options),
    ) as never;
  }

  set(name: string): DocumentSet {
    return this.view('set', name);
  }

  map(name: string): ValueMap {
    return this.view('map', name);
  }

  /** Those that are open here, and those that hold data, by name. */
  collections(): CollectionInfo[] {
    this.#context.increments.commit();
    return this.#catalogue.list(this.#context);
  }

  /** Like a collection's `watch`, across all of them, or on a name whose kind is not known. */
  watch(listener: (change: StoreChange) => unknown, options?: StoreWatchOptions): () => void {
    return watchAll(this.#context.announcer.watchers, listener, options);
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
    return await this.#deferred.onceWritten(() => this.#flushes.flush(options));
  }

  /** Calls `then` at once, or as soon as a large `clear` that is under way is erased. */
  onceWritten<T>(then: () => Promise<T>): Promise<T> {
    return this.#deferred.onceWritten(async () => then());
  }

  /** As `flush`, for one peer, and with no timeout. Rejects if its channel closes. */
  confirmWith(peerId: string, signal: AbortSignal): Promise<void> {
    return this.onceWritten(() => this.#replicator.confirmWith(peerId, signal));
  }

  /** Resolves, with whether the peer is ready, once this store holds all that it held at the call. */
  catchUpWith(peerId: string, signal: AbortSignal): Promise<boolean> {
    return this.#replicator.catchUpWith(peerId, signal);
  }

  /** Resolves once all that it holds would survive a power cut, or at once with no storage. */
  async syncStorage(): Promise<void> {
    this.#replica.checkOpen();
    const persistence = this.#persistence;
    const synced = () => new Promise((done) => persistence?.whenSynced(done));
    const error = persistence && (await this.onceWritten(synced));
    if (error) throw error;
  }

  /** To be called when one of `livePeers` has gone, or when they have become known. */
  livePeersChanged(): void {
    this.#flushes.livePeersChanged();
  }

  /**
   * For a process that may end at any moment. Until `resume`, it has a peer that is not retiring
   * answer the takes of its entries, and goes on serving. Each search for one has `timeoutMs`.
   */
  retire(timeoutMs: number): void {
    this.#atMostOnce.retirement.begin(timeoutMs);
  }

  /**
   * To be called before the channels close for good. It stops answering takes and finds a successor
   * for them, then waits for its own takes, and for peers to confirm its changes. Each half has
   * `timeoutMs`. It never rejects. With `isFinal`, writes that would come too late for the peers
   * throw `CLOSED`.
   */
  async handOver(timeoutMs: number, { isFinal = false } = {}): Promise<HandOverOutcome> {
    this.#atMostOnce.retirement.end();
    this.#deferred.writeNow();
    const outcome = await this.#atMostOnce.handOver.run(timeoutMs, () => {
      this.#deferred.writeNow();
      if (isFinal) this.#replica.close();
    });
    this.#flushes.abandon(
      new StoreError(
        'TIMEOUT',
        'This member left before enough others had confirmed. The changes stand.',
      ),
    );
    return outcome;
  }

  /** After `retire`, or after a `handOver` once the channels are closed: goes on as a new replica. */
  resume(): void {
    this.#atMostOnce.retirement.resume();
  }

  /** A small value that is kept in the storage, and is not replicated. */
  getNote(name: string): unknown {
    const encoded = this.#notes.get(name);
    return encoded === undefined ? undefined : decodeText(encoded);
  }

  setNote(name: string, value: unknown): void {
    const encoded = encodeToText(value, defaultLimits);
    if (this.#closed || this.#notes.get(name) === encoded) return;
    this.#notes.set(name, encoded);
    stampNotes(this.#notes, this.#context.clock.now());
    this.#persistence?.changed();
  }

  /** How this store stands with each connected peer. */
  agreements(): PeerAgreement[] {
    return this.#replicator.agreements();
  }

  /** It has no room for the last write that it refused, or for any. */
  get isFull(): boolean {
    return this.#replica.capacity.isFull;
  }

  /** How many frames have gone to the peers that still lack its state, or `undefined` if none does. */
  framesToNewcomers(): number | undefined {
    return this.#replicator.framesToNewcomers();
  }

  /** Some local change is not known to have reached any peer. */
  get hasUnsharedChanges(): boolean {
    return this.#replicator.hasUnsharedChanges;
  }

  /** The share of `maxBytes` or of `maxHeapBytes` that is in use, whichever is larger. */
  get fullness(): number {
    return this.#replica.capacity.fullness;
  }

  get isStorageFailing(): boolean {
    return this.#persistence?.isFailing ?? false;
  }

  stats(): StoreStats {
    const { announcer, increments, takes, caches } = this.#context;
    increments.commit();
    return {
      // First, since it may erase what an invalidation has ended.
      caches: caches.stats(),
      stateHash: this.#replica.dots.hash().toString(16).padStart(12, '0'),
      collections: this.collections().length,
      watchers: announcer.watchers.count,
      waitingCalls:
        announcer.waiters.count + takes.count + this.#flushes.count + caches.computations.count,
      replicasOwned: this.#atMostOnce.issuer.count,
      storage: this.#persistence && {
        isFailing: this.#persistence.isFailing,
        ...this.#persistence.counters,
      },
      ...this.#replica.stats(),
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
    this.#atMostOnce.retirement.end();
    this.#deferred.writeNow();
    // First, or a flush for all would take the closing channels for peers that have gone.
    this.#flushes.abandon(closedError());
    this.#replicator.close();
    this.#replica.close();
    this.#context.takes.close();
    this.#context.caches.computations.close();
    this.#context.announcer.close();
    await this.#persistence?.close();
  }
}
