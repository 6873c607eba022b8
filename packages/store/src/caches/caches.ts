import { holdsValue } from '@uncorded/crdt/internal';
import type { Clock } from '@uncorded/transport';
import { oncePerTurn } from '@uncorded/transport/internal';
import type { StoreLimits } from '../limits.js';
import { nameOf } from '../replica/collection-id.js';
import type { Random } from '../replica/ids.js';
import type { StoredRecord } from '../replica/records.js';
import type { Replica } from '../replica/replica.js';
import { Computations } from './computations.js';
import { CacheContents, type ContentsContext } from './contents.js';
import type { CachePeers } from './peers.js';
import { PREFIX } from './records.js';

const DEFAULT_SHARE = 1 / 4;
/** A store with no limit still has bounded caches. */
const MAX_DEFAULT_BYTES = 256 * 1024 * 1024;
const EVICTIONS_PER_SLICE = 1024;
/** The first caches keep their counts for good. A later one, as for each user, is freed once unused. */
const PERMANENT_CACHES = 1000;

export interface CacheStats {
  hits: number;
  misses: number;
  evictions: number;
  /** About the memory that it takes, bookkeeping and decoded values included. */
  bytes: number;
  size: number;
}

export interface CachesOptions {
  readonly replica: Replica;
  readonly clock: Clock;
  readonly random: Random;
  readonly limits: StoreLimits;
  readonly peers: CachePeers;
  onError(error: unknown): void;
}

/** All the caches of a store, opened here or not. They give way when the store is short of room. */
export class Caches {
  readonly computations: Computations;
  readonly #byCollection = new Map<string, WeakRef<CacheContents>>();
  // These three keep a cache from being freed.
  readonly #permanent: CacheContents[] = [];
  readonly #occupied = new Set<CacheContents>();
  readonly #byHandle = new WeakMap<object, CacheContents>();
  readonly #freed = new FinalizationRegistry<string>((collection) => {
    if (!this.find(collection)) this.#byCollection.delete(collection);
  });
  /** They give way in turn. They are chosen again only after as many turns as there were caches. */
  #largest: CacheContents[] = [];
  #turnsLeft = 0;
  readonly #context: ContentsContext;
  readonly #replica: Replica;
  readonly #tidySoon: () => void;

  constructor(options: CachesOptions) {
    const { replica, clock, random, limits, peers } = options;
    const { maxBytes } = limits;
    let writer: number | undefined;
    this.computations = new Computations(options);
    this.#replica = replica;
    this.#tidySoon = oncePerTurn(clock, () => this.#tidy());
    this.#context = {
      replica,
      clock,
      defaultMaxBytes:
        maxBytes === Infinity ? MAX_DEFAULT_BYTES : Math.floor(maxBytes * DEFAULT_SHARE),
      writer: () => (writer ??= Buffer.from(random.bytes(4)).readUInt32BE()),
      giveWay: () => this.giveWay(),
      wasRead: (collection, key) => peers.tellRead(nameOf(collection), key),
      invalidated: () => this.computations.invalidated(),
    };
  }

  get defaultMaxBytes(): number {
    return this.#context.defaultMaxBytes;
  }

  /** `undefined` for a cache that this member has neither opened nor held a record of. */
  find(collection: string): CacheContents | undefined {
    return this.#byCollection.get(collection)?.deref();
  }

  contentsOf(collection: string): CacheContents {
    let contents = this.find(collection);
    if (!contents) {
      contents = new CacheContents(collection, this.#context);
      this.#byCollection.set(collection, new WeakRef(contents));
      if (this.#permanent.length < PERMANENT_CACHES) this.#permanent.push(contents);
      else this.#freed.register(contents, collection);
    }
    return contents;
  }

  /** The bound holds at least for as long as the handle is in use. */
  open(collection: string, handle: { readonly maxBytes: number }): void {
    const contents = this.contentsOf(collection);
    this.#byHandle.set(handle, contents);
    contents.bound(handle.maxBytes);
  }

  peerHasRead(cache: string, key: string): void {
    this.find(PREFIX + cache)?.peerHasRead(key);
  }

  /** By name. */
  stats(): Record<string, CacheStats> {
    const all = [...this.#byCollection.values()].flatMap((it) => it.deref() ?? []);
    return Object.fromEntries(all.map((it) => [nameOf(it.collection), statsOf(it)]));
  }

  recordChanged(record: StoredRecord, isHeld: boolean): void {
    if (!holdsValue(record)) return;
    const contents = this.contentsOf(record.collection);
    if (isHeld) contents.recordCame(record);
    else contents.recordWent(record);
    if (isHeld) this.#occupied.add(contents);
    else if (!this.#replica.dots.hasCollection(record.collection)) this.#occupied.delete(contents);
  }

  /** What peers send is never refused, so room is made afterwards. */
  merged(): void {
    if (this.#occupied.size > 0 && this.#replica.capacity.isOver) this.#tidySoon();
  }

  /** Frees a little of one of the largest. Returns whether it could. */
  giveWay(): boolean {
    const next = () => this.#largest[--this.#turnsLeft % this.#largest.length]?.giveWay() ?? false;
    if (this.#turnsLeft > 0 && next()) return true;
    const all = [...this.#occupied];
    const most = all.reduce((bytes, it) => Math.max(bytes, it.bytes), 1);
    this.#largest = all.filter((it) => it.bytes >= most / 2);
    this.#turnsLeft = all.length;
    return next();
  }

  #tidy(): void {
    for (let step = 0; step < EVICTIONS_PER_SLICE; step++)
      if (this.#replica.isClosed || !this.#replica.capacity.isOver || !this.giveWay()) return;
    this.#tidySoon();
  }
}

export function statsOf(contents: CacheContents | undefined): CacheStats {
  if (!contents) return { hits: 0, misses: 0, evictions: 0, bytes: 0, size: 0 };
  contents.tidy();
  return { ...contents.counters, bytes: contents.bytes, size: contents.countCurrent() };
}
