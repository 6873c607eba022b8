import type { Limiter, LimiterOptions } from '@uncorded/api/internal';
import type { AtomicMap, AtomicMapOptions, Lease } from '@uncorded/atomic';
import type {
  AtomicStats,
  LeaseOptions,
  Quorum,
  RecoveryPlan,
  SyncOptions,
} from '@uncorded/atomic/internal';
import type { UncordedError } from '@uncorded/error';
import type { Health } from '@uncorded/health';
import type { LinkCounters, RefusalInfo } from '@uncorded/links';
import type { PeerAgreement, Store, FlushOptions as StoreFlushOptions } from '@uncorded/store';
import type { SwimStats } from '@uncorded/swim';
import type { MemberInfo } from './identity/member-info.js';
import type { Tags } from './identity/tags.js';
import type { LimiterStats } from './limiters/limiters.js';
import type { Presence, PresenceOptions } from './presence/presence.js';
import type { PresenceStats } from './presence/presence-channel.js';
import type { MessageListener, SubscribeOptions } from './topics/subscription.js';
import type { TopicStats } from './topics/traffic.js';

export type MemberListener = (member: MemberInfo) => unknown;

/** How a member stands with one live peer. */
export interface PeerStats extends PeerAgreement {
  isLinked: boolean;
  /** Its probes are answered only over the link, so UDP seems blocked. */
  isOnSideChannel: boolean;
  /** Why it has no link, once a dial has failed. */
  lastDialError?: { code: string; message: string };
  /** Since the first of those dials failed. */
  dialsFailingMs?: number;
}

export interface ServerStats {
  /** Its wall time, in milliseconds since 1970. */
  now: number;
  /** As in `members()`, so `undefined` until it listens. */
  id: string | undefined;
  version: string;
  hasSecret: boolean;
  ready: boolean;
  /** How many members have each status, this one included. */
  members: Record<MemberInfo['status'], number>;
  /** Those that died in the last hour, and were not replaced. `members()` drops them sooner. */
  deaths: { id: string; name: string; address: string; agoMs: number }[];
  /** `open` and `pending` are gauges, and the rest are totals. */
  links: { open: number; pending: number } & LinkCounters;
  /** `undefined` unless it listens. */
  swim: SwimStats | undefined;
  /**
   * What it turned away. Without a secret, `linksRefused` and `datagramsDropped` count strangers.
   * With one, the counters of the encrypted datagrams and of TLS are here too.
   */
  trust: Record<string, number>;
  peers: PeerStats[];
  /** The last few addresses that refused it or were refused, latest first. */
  refusals: RefusalInfo[];
  topics: TopicStats;
  presence: PresenceStats;
  limiters: LimiterStats;
  /** `undefined` without the `voters` option. */
  atomic: AtomicStats | undefined;
  store: ReturnType<Store['stats']>;
}

export interface FlushOptions extends Omit<StoreFlushOptions, 'peers'> {
  /** As the store's, or `'majority'` for a majority of the voters, which `sync` relies on. */
  peers?: StoreFlushOptions['peers'] | 'majority';
}

/** The calls that wait for other members. */
export interface ConsistencyApi {
  /** A map whose calls are linearizable, and need a majority. Throws `NO_VOTERS` without that option. */
  createAtomicMap<T = unknown, Input = T>(
    name: string,
    options?: AtomicMapOptions<T, Input>,
  ): AtomicMap<T, Input>;
  /** `undefined` if another still holds it after `wait`. */
  acquireLease(name: string, options?: LeaseOptions): Promise<Lease | undefined>;
  quorum(): Quorum;
  /** Goes on without a majority that is lost, from the best log that is left. That may lose data. */
  recoverQuorum(): Promise<RecoveryPlan>;
  /**
   * Resolves when all earlier local changes are on its disk, if it has one, and that many other
   * members have confirmed them, with their count. After a `TIMEOUT` the changes still stand.
   */
  flush(options?: FlushOptions): Promise<number>;
  /** Resolves once it shows every change whose majority flush ended before the call, or `maxAge` before it. */
  sync(options?: SyncOptions): Promise<void>;
}

/** A member, real or simulated. Its collections work at once, and hold its peers' data once `ready`. */
export interface Db
  extends Pick<
      Store,
      | 'createSet'
      | 'createExpiringSet'
      | 'createMap'
      | 'createSessionMap'
      | 'createCounters'
      | 'createCache'
    >,
    ConsistencyApi,
    AsyncDisposable {
  /** Random, and new at every start. */
  readonly id: string;
  /** Resolves once it has caught up. Rejects if it cannot listen or load, or is closed first. */
  readonly ready: Promise<void>;
  /** The `host:port` that peers use, once it listens. */
  readonly address: string | undefined;
  /** The members that it knows, itself included. Empty until it listens. */
  members(): MemberInfo[];
  /** Replaces its tags. Throws `INVALID_TAGS` or `TAGS_TOO_LARGE`, and the earlier ones stand. */
  setTags(tags: Readonly<Tags>): void;
  /** A member appeared or changed. */
  on(event: 'member', listener: MemberListener): this;
  once(event: 'member', listener: MemberListener): this;
  off(event: 'member', listener: MemberListener): this;
  /** Resolves once one of the addresses is linked. Rejects with `JOIN_FAILED` if none can be. */
  join(addresses: string | readonly string[]): Promise<void>;
  /** Hands over its writes and takes, and leaves. It then serves its data alone, until the next `join`. */
  leave(): Promise<void>;
  /** Who is online. Its entries are not stored, and go with the member that tracks them. */
  createPresence<T = unknown, Input = T>(
    name: string,
    options?: PresenceOptions<T, Input>,
  ): Presence<T, Input>;
  /** A rate limit for each key, which all members share. It needs no `voters`, and uses them if there are any. */
  createLimiter(name: string, options: LimiterOptions): Limiter;
  /** Returns at once. The subscribers of this member get it too, and those of each linked one. */
  publish(topic: string, message: unknown): void;
  /** Returns the function that ends it. Messages come at most once, and in their sender's order. */
  subscribe<T = unknown>(
    topic: string,
    listener: MessageListener<T>,
    options?: SubscribeOptions,
  ): () => void;
  /** Hears every topic that begins with the prefix. */
  subscribe<T = unknown>(
    topics: { prefix: string },
    listener: MessageListener<T>,
    options?: SubscribeOptions<{ prefix: string }>,
  ): () => void;
  stats(): ServerStats;
  /** What is wrong with the cluster as this member sees it, the worst first, and what to do. */
  health(): Health;
  /** Hands over, leaves, stores the last batch and frees everything, in bounded time. Never rejects. */
  close(): Promise<void>;
  /** Aborts as soon as it begins to close, whether by a call or by a signal. */
  readonly closing: AbortSignal;
  /** Set when `close` resolves, if its last changes could be neither stored nor given to a peer. */
  readonly closeError?: UncordedError | undefined;
}
