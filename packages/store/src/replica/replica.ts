import { type CoreObserver, DotCore, type Remnants } from '@uncorded/crdt';
import {
  type Bytes,
  type DeadRange,
  type Expiry,
  holdsValue,
  isRemnant,
  type Key,
  MARKER,
  type Moment,
  type Ranges,
  rawKeyOf,
} from '@uncorded/crdt/internal';
import type { Clock } from '@uncorded/transport';
import type { Announcer } from '../changes/announcer.js';
import { latin1 } from '../encoding/text.js';
import { closedError } from '../error.js';
import type { StoreLimits } from '../limits.js';
import type { Pushes } from '../replication/pushes.js';
import type { Unstored } from '../storage/unstored.js';
import { Capacity } from './capacity.js';
import { Clearings } from './clearings.js';
import { placeOf } from './collection-id.js';
import { importsIdOf, newReplicaId, type Random } from './ids.js';
import {
  type Cause,
  type Delta,
  markerExpiry,
  type RecordRules,
  type StoredRecord,
} from './records.js';
import { Redos } from './redos.js';
import { ReplicaReads } from './replica-reads.js';
import { StaleRisk } from './stale-risk.js';
import { Sweeper } from './sweeper.js';
import { Usage } from './usage.js';

/** Each process that writes a key before it has caught up adds a sibling. Only the latest stay. */
const MAX_SIBLINGS = 16;
const REMNANTS_PER_EVICTION = 256;
const CACHE_ENTRIES_PER_EVICTION = 8;

export interface ReplicaOptions {
  readonly clock: Clock;
  readonly random: Random;
  readonly limits: StoreLimits;
  /** The three ways out for a change: to peers, to the disk, and to the application. */
  readonly pushes: Pushes;
  readonly unstored: Unstored | undefined;
  readonly announcer: Announcer;
  rulesOf(collection: string): RecordRules | undefined;
  isMissingPeers(): boolean;
}

/** The caches, which follow their own records. */
export interface CacheHooks {
  /** Runs in the midst of a change, so it must only take note. */
  recordChanged(record: StoredRecord, isHeld: boolean): void;
  merged(): void;
  /** Frees a little. Returns whether it could. */
  giveWay(): boolean;
}

/** This process's copy of the data. Every change goes through here, and nothing else changes the core. */
export class Replica extends ReplicaReads {
  protected readonly core: DotCore<Bytes>;
  readonly clearings: Clearings;
  readonly redos: Redos;
  readonly usage: Usage;
  readonly capacity: Capacity;
  caches: CacheHooks | undefined;
  readonly #random: Random;
  readonly #pushes: Pushes;
  readonly #unstored: Unstored | undefined;
  readonly #announcer: Announcer;
  readonly #rulesOf: ReplicaOptions['rulesOf'];
  readonly #isMissingPeers: () => boolean;
  readonly #sweeper: Sweeper;
  readonly #staleRisk = new StaleRisk();
  readonly #counters = { writes: 0, removals: 0, recordsMerged: 0 };
  /** By place: the keys that a repair has left with too many siblings. */
  readonly #crowded = new Map<string, StoredRecord>();
  readonly #importsId: string;
  /** Its own. It may retire, and so get a new one, before the storage has loaded. */
  readonly #idsWhileLoading: Set<string>;
  #id: string;
  #importCount = 0;
  #mergeCount = 0;
  #collectionCount = 0;
  /** Of the change in hand. The sweeper's changes come between the others. */
  #cause: Cause = 'expiry';
  #isClosed = false;

  constructor(options: ReplicaOptions) {
    const { clock, random, limits, pushes, unstored, announcer, rulesOf } = options;
    super(clock);
    this.#random = random;
    this.#pushes = pushes;
    this.#unstored = unstored;
    this.#announcer = announcer;
    this.#rulesOf = rulesOf;
    this.#isMissingPeers = options.isMissingPeers;
    this.#id = newReplicaId(random);
    this.#importsId = importsIdOf(this.#id);
    this.#idsWhileLoading = new Set([this.#id, this.#importsId]);
    this.redos = new Redos(unstored !== undefined, {
      heldFromOthers: (collection, key) =>
        this.held(collection, key).filter((it) => !this.#idsWhileLoading.has(it.replica)),
      kill: (records) => this.#kill(records, 'local'),
      mark: (collection, key, ttlMs) => this.mark(collection, key, ttlMs),
    });
    this.core = new DotCore(this.#recordChanged, latin1, this.#remnants);
    this.clearings = new Clearings(this.core, clock);
    this.#sweeper = new Sweeper(this.core, clock);
    this.usage = new Usage(this.core, clock, { hasDisk: unstored !== undefined, rulesOf });
    this.capacity = new Capacity({
      core: this.core,
      sweeper: this.#sweeper,
      usage: this.usage,
      limits,
    });
  }

  get id(): string {
    return this.#id;
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  get isBehindOnExpiry(): boolean {
    return this.#sweeper.isBehind;
  }

  /** Grows whenever records come from a peer or from the storage. */
  get mergeCount(): number {
    return this.#mergeCount;
  }

  stats() {
    const { recordCount: records, replicaCount: replicas } = this.core;
    const { memory, heap } = this.usage;
    return { records, bytes: memory.total, heapBytes: heap.total, replicas, ...this.#counters };
  }

  /** `madeAt` is earlier than `at` for a restored entry, which keeps the time of its add. */
  write(collection: string, key: Key, value: Bytes, expiry: Expiry, at: Moment, madeAt = at) {
    this.checkWrite(collection, key, value);
    return this.writeChecked(collection, key, value, expiry, at, madeAt);
  }

  /** The first half of `write`: throws if the store is closed or full. */
  checkWrite(collection: string, key: Key, value: StoredRecord['value'], promisedBytes = 0): void {
    this.checkOpen();
    if (value !== MARKER) this.#announcer.watchers.checkBacklog();
    for (;;) {
      const refusal = this.capacity.refusalOf(collection, key, value, promisedBytes);
      if (!refusal) return;
      if (!this.#makeRoom(refusal.code === 'STORE_FULL')) throw refusal;
    }
  }

  writeChecked(
    collection: string,
    key: Key,
    value: Bytes,
    expiry: Expiry,
    at: Moment,
    madeAt = at,
  ) {
    this.#counters.writes++;
    return this.#replace(collection, key, value, expiry, at, madeAt);
  }

  /** For each call that removes, even if it finds nothing here: a peer may hold something. */
  beginRemoval(): void {
    this.checkOpen();
    this.#staleRisk.removed();
  }

  /** Kills the records under a key. */
  remove(collection: string, key: string): void {
    this.beginRemoval();
    this.redos.add(() => this.redos.removeLoaded(collection, key));
    this.#killAndPush(this.held(collection, key), 'local');
  }

  /** As `remove`, for what may be forgotten. A flush does not wait until every peer has. */
  evict(collection: string, key: string): void {
    this.#killAndPush(this.held(collection, key), 'expiry');
  }

  /** Likewise, for what each member finds out for itself. */
  expire(collection: string, key: string): void {
    this.#kill(this.held(collection, key), 'expiry');
  }

  /** Empties a collection. `removeKey` may be called in the midst of a merge, or in a later turn. */
  clear(collection: string, removeKey: (key: string) => void): void {
    this.clearings.begin(collection, (key) => {
      const outerCause = this.#cause;
      this.#cause = 'expiry';
      removeKey(key);
      this.#cause = outerCause;
    });
  }

  /** Bars a key with a marker, whatever it holds. `ttlMs` is that of the collection, if known. */
  mark(collection: string, key: string, ttlMs: number | undefined): void {
    const at = this.moment();
    const expiry = markerExpiry(this.held(collection, key), ttlMs, at);
    this.#staleRisk.removed();
    this.#counters.removals++;
    this.#replace(collection, key, MARKER, expiry, at, at);
  }

  /** Bars a key only if it holds a value. Hidden ones count: a member with a better clock shows them. */
  markIfHeld(collection: string, key: string, ttlMs: number | undefined): void {
    this.beginRemoval();
    this.redos.add(() => this.redos.markIfLoaded(collection, key, ttlMs));
    if (this.held(collection, key).some(holdsValue)) this.mark(collection, key, ttlMs);
  }

  /** Makes a record for what was written outside the cluster, and passes it on as a write. */
  import(draft: Omit<StoredRecord, 'replica' | 'counter'>, at: Moment): void {
    const record = { replica: this.#importsId, counter: this.#importCount++, ...draft };
    const barred = holdsValue(record) ? [] : this.held(record.collection, record.key);
    this.merge([record], 'push', at);
    this.#pushes.add(record, barred.filter(holdsValue), at);
  }

  merge(delta: Delta, cause: 'push' | 'repair', at: Moment): void {
    this.#cause = cause;
    this.#mergeCount++;
    let lastLearned: string | undefined;
    this.core.prefetch(delta);
    for (const piece of delta) {
      const isRecord = 'counter' in piece;
      const isNews = isRecord ? this.#mergeRecord(piece, at) : this.#mergeDead(piece);
      if (!isNews) continue;
      if (isRecord) this.#counters.recordsMerged++;
      if (piece.replica !== lastLearned) this.#unstored?.dotsChanged(piece.replica);
      lastLearned = piece.replica;
    }
    this.#cause = 'expiry';
    this.#sweeper.recordsAdded(at);
    this.caches?.merged();
  }

  /** For the end of a repair. Until its dead dots have come, the latest siblings may be dead ones. */
  trimSiblings(): void {
    for (const { collection, key } of this.#crowded.values()) {
      this.#killAndPush(this.siblings(collection, key).slice(MAX_SIBLINGS), 'repair');
    }
    this.#crowded.clear();
  }

  /** Kills a record that its issuer has said is gone. */
  forget({ replica, counter }: StoredRecord): void {
    this.#staleRisk.removed();
    this.merge([{ replica, from: counter, to: counter + 1 }], 'push', this.moment());
  }

  /** Whether the changes since the last call hold only on a peer that has this whole state. */
  takeNeedForWholeState(): boolean {
    return this.#staleRisk.take();
  }

  /** Brings the counts of shown keys up to this instant, unless a mass of records is due. */
  sweep(): void {
    this.#sweeper.sweep();
  }

  /** Adds records from the storage. */
  load(records: readonly StoredRecord[]): void {
    const at = this.moment();
    this.#cause = 'load';
    this.#mergeCount++;
    this.core.prefetch(records);
    for (const record of records) {
      const countBefore = this.core.recordCount;
      this.#mergeRecord(record, at);
      // What a marker or a rival has killed must not stay on the disk.
      if (holdsValue(record) && this.core.recordCount === countBefore) this.#unstored?.add(record);
    }
    this.#cause = 'expiry';
    this.#sweeper.recordsAdded(at);
  }

  /** After all records: a dot that is known and not held is dead. */
  loadKnown(replica: string, known: Ranges): void {
    this.core.learn(replica, known);
  }

  /** Later writes get a new replica id. */
  renew(): void {
    this.#id = newReplicaId(this.#random);
    if (this.redos.isLoading) this.#idsWhileLoading.add(this.#id);
  }

  checkOpen(): void {
    if (this.#isClosed) throw closedError();
  }

  close(): void {
    this.#isClosed = true;
    this.#sweeper.stop();
    this.usage.close();
  }

  /** Returns whether there was anything to try. */
  #makeRoom(lacksMemory: boolean): boolean {
    if (this.clearings.eraseSlice() || this.#announcer.listings.dropOne()) return true;
    if (lacksMemory && this.#evictFromCaches()) return true;
    for (const indexes of this.#announcer.indexes.values()) if (indexes.catchUp()) return true;
    const remnants = this.core.oldestRemnants(REMNANTS_PER_EVICTION);
    this.#killAndPush(remnants, 'expiry');
    return remnants.length > 0;
  }

  /** Several at once, since a refusal costs more than an eviction. */
  #evictFromCaches(): boolean {
    let count = 0;
    while (count < CACHE_ENTRIES_PER_EVICTION && this.caches?.giveWay()) count++;
    return count > 0;
  }

  readonly #remnants: Remnants<Bytes> = {
    // A member beyond a cut may be keeping an older value in use, and will then need this one.
    valueFor: ({ collection, value }) =>
      this.#rulesOf(collection)?.remnantOf?.(value, this.#isMissingPeers()),
    replaced: (record, remnant) => {
      this.usage.count(remnant, 1);
      this.#unstored?.add(record);
      this.#unstored?.add(remnant);
    },
  };

  #replace<V extends StoredRecord['value']>(
    collection: string,
    key: Key,
    value: V,
    { expiresAt, deadline }: Expiry,
    at: Moment,
    madeAt: Moment,
  ) {
    this.clearings.eraseIfDue(collection, key);
    const outerCause = this.#cause;
    if (outerCause === 'expiry') this.#cause = 'local';
    const draft = { replica: this.#id, collection, key, value, expiresAt, deadline };
    const { record, killed } = this.core.write(draft, madeAt);
    this.#cause = outerCause;
    this.#staleRisk.wrote(record, killed[0]);
    if (this.redos.isLoading && !this.#rulesOf(collection)) {
      const text = record.key;
      this.redos.add(() => this.redos.removeLoaded(collection, text));
    }
    if (deadline !== Infinity) this.#sweeper.recordsAdded(at);
    this.#pushes.add(record, killed, at, this.#rulesOf(collection)?.mayLinger);
    return record as StoredRecord & { value: V };
  }

  /** The core calls this for each record that comes, goes, is hidden or shows again. */
  readonly #recordChanged: CoreObserver<Bytes> = (record, before, after, held, hidden) => {
    const cause = this.#cause;
    const rules = this.#rulesOf(record.collection);
    // Other hidden records are left out: nobody can remove them to make room.
    this.usage.count(record, isRemnant(record) ? held : held - hidden);
    if (held !== 0 && rules?.isCache) this.caches?.recordChanged(record, held > 0);
    if (held < 0 || hidden > 0) this.capacity.roomWasMade();
    this.clearings.keyChanged(record.collection, before, after);
    if (held < 0 || (held > 0 && cause !== 'load')) this.#unstored?.add(record);
    if (held < 0 && cause !== 'local') this.#staleRisk.died(record, after);
    if (held > 0 && before && cause === 'repair' && !rules) this.#noteSibling(record);
    if (this.core.collectionCount !== this.#collectionCount) {
      this.#collectionCount = this.core.collectionCount;
      this.#announcer.occupancyChanged(record.collection, held > 0);
    }
    const isRenewal = rules?.resolve && before && after && before.value.equals(after.value);
    if (!isRenewal) this.#announcer.announce(record, before, after, cause, this);
  };

  #killAndPush(records: readonly StoredRecord[], cause: Cause): void {
    if (records.length === 0) return;
    this.#kill(records, cause);
    this.#counters.removals++;
    this.#pushes.add(undefined, records, this.moment());
  }

  #kill(records: readonly StoredRecord[], cause: Cause): void {
    this.#cause = cause;
    for (const { replica, counter } of records) this.core.kill(replica, counter, counter + 1);
    this.#cause = 'expiry';
  }

  /** Where a key holds one value, the loser dies before anything could show it. */
  #mergeRecord(record: StoredRecord, at: Moment): boolean {
    const { replica, counter, collection } = record;
    const key = rawKeyOf(record);
    this.clearings.eraseIfDue(collection, key);
    const resolve = this.#rulesOf(collection)?.resolve;
    const rival = resolve && !this.core.knows(replica, counter) && this.held(collection, key)[0];
    if (!rival || !holdsValue(rival) || !holdsValue(record)) return this.core.add(record, at);
    const { winner, renewal } = resolve(record, rival);
    if (renewal) {
      // It keeps the time of the touch, or it would pass for one that came after a later set.
      const ageMs = Math.max(0, at.now - Math.max(record.ts, rival.ts));
      const madeAt = { now: at.now - ageMs, monotonic: at.monotonic - ageMs };
      this.#replace(collection, key, winner.value, renewal, at, madeAt);
    } else if (winner === record) this.core.add(record, at);
    const loser = winner === record && !renewal ? rival : record;
    this.core.kill(loser.replica, loser.counter, loser.counter + 1);
    return true;
  }

  #mergeDead({ replica, from, to }: DeadRange): boolean {
    const countBefore = this.core.recordCount;
    const isNews = this.core.kill(replica, from, to);
    if (isNews && countBefore - this.core.recordCount < to - from) this.#staleRisk.diedUnseen();
    return isNews;
  }

  #noteSibling(record: StoredRecord): void {
    const { collection } = record;
    if (this.core.countUnder(collection, rawKeyOf(record)) <= MAX_SIBLINGS) return;
    this.#crowded.set(placeOf(collection, record.key), record);
  }
}
