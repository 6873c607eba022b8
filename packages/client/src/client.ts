import {
  type AtomicCallOptions,
  type AtomicMapCalls,
  type CollectionKind,
  callableOperations,
  type Health,
  type Lease,
  type LeaseOptions,
  Leases,
  Limiter,
  type LimiterOptions,
  limiterFields,
  type MemberInfo,
  type OutputOf,
  operations,
  type Quorum,
  type RecoveryPlan,
} from '@uncorded/api/internal';
import { systemClock, systemRandom } from '@uncorded/transport';
import { type AtomicMap, openAtomicMap } from './atomic-map.js';
import { RemoteCache } from './cache.js';
import { type CountersOptions, RemoteCounters } from './counters.js';
import { normalUrl, type StreamedAnswer } from './endpoint.js';
import { ClientError, invalidOption } from './errors.js';
import { Failover } from './failover.js';
import { limits } from './limits.js';
import { RemoteMap } from './map.js';
import { type CallOptions, checkDuration, checkNames } from './options.js';
import { RemotePresence } from './presence.js';
import { remoteCalls, send } from './requests.js';
import { RemoteSessionMap } from './session-map.js';
import { RemoteSet } from './set.js';
import { type MessageListener, publish, type SubscribeOptions, subscribe } from './topics.js';
import { type NarrowingListener, type WatchOptions, watch } from './watch.js';

export interface ClientOptions {
  /** Members of one cluster, as URLs or `host:port`, in order of preference. */
  urls: string | readonly string[];
  token?: string;
  /** How long one member has to answer, on top of any wait that the call asks for. */
  timeoutMs?: number;
  /** A watch that hears nothing for this long reconnects. Members send a keep-alive every 15 s. */
  watchSilenceMs?: number;
}

export interface CollectionInfo<Kind extends CollectionKind = CollectionKind> {
  name: string;
  kind: Kind;
  size: number;
}

export type LeaseInfo = OutputOf<typeof operations.lease.list>[number];

/** A member's counters and gauges. The HTTP API describes the rest. */
export interface Stats {
  ready: boolean;
  members: Record<MemberInfo['status'], number>;
  [name: string]: unknown;
}

export interface MemberCallOptions extends CallOptions {
  /** Ask this member, and no other. It is sent the token, even if it is not among `urls`. */
  url?: string;
}

export interface SyncOptions extends CallOptions {
  /** How long a member may take, in milliseconds. The default is 2000. */
  timeout?: number;
  /** It may miss what was flushed in the last so many milliseconds. The default is 0. */
  maxAge?: number;
}

export interface RequestOptions extends MemberCallOptions {
  /** A `POST` that was sent is never repeated. */
  method: string;
  /** With its query, and already escaped. */
  path: string;
  headers?: Record<string, string>;
  body?: string | Uint8Array;
  /** How long the member may work on it, or pause in its answer, on top of the time-out. */
  waitMs?: number;
}

/** Connects on first use. While idle it keeps no process alive, so `close` is optional. */
export function createClient(options: ClientOptions): Client {
  return new Client(options);
}

export class Client {
  readonly #failover: Failover;
  readonly #context = { clock: systemClock, random: systemRandom, Failure: ClientError };
  readonly #mapCalls: AtomicMapCalls;
  readonly #leases: Leases;

  constructor(options: ClientOptions) {
    checkNames(options, ['urls', 'token', 'timeoutMs', 'watchSilenceMs']);
    const {
      token,
      timeoutMs = limits.defaultTimeoutMs,
      watchSilenceMs = limits.defaultWatchSilenceMs,
    } = options;
    const urls = [...new Set([options.urls ?? []].flat().map(normalUrl))];
    if (urls.length === 0) throw invalidOption('"urls" must name at least one member.');
    if (token !== undefined && !(typeof token === 'string' && /^[!-~]+$/.test(token))) {
      throw invalidOption('The token must be printable ASCII, with no spaces.');
    }
    this.#failover = new Failover({
      urls,
      token,
      timeoutMs: checkDuration('timeoutMs', timeoutMs, 1),
      watchSilenceMs: checkDuration('watchSilenceMs', watchSilenceMs, 1),
    });
    this.#mapCalls = remoteCalls(this.#failover, operations.atomicMap);
    this.#leases = new Leases(this.#context, remoteCalls(this.#failover, operations.lease), {
      isRemote: true,
    });
  }

  map<V = unknown>(name: string): RemoteMap<V> {
    return new RemoteMap(this.#failover, 'map', name);
  }

  /** A plain set or an expiring one. */
  set<Doc = unknown>(name: string): RemoteSet<Doc> {
    return new RemoteSet(this.#failover, 'set', name);
  }

  sessionMap<V = unknown>(name: string): RemoteSessionMap<V> {
    return new RemoteSessionMap(this.#failover, 'session-map', name);
  }

  counters(name: string, options: CountersOptions = {}): RemoteCounters {
    return new RemoteCounters(this.#failover, name, options);
  }

  cache<V = unknown>(name: string): RemoteCache<V> {
    return new RemoteCache(this.#failover, name);
  }

  /** The options may be left out if the members have opened it. */
  limiter(name: string, options: Partial<LimiterOptions> = {}): Limiter {
    checkNames(options, Object.keys(limiterFields));
    const calls = remoteCalls(this.#failover, operations.limiter);
    return new Limiter(this.#context, calls, name, { ...options });
  }

  /** Its calls need the members' `voters` option, and a majority of them. */
  atomicMap<V = unknown>(name: string): AtomicMap<V> {
    return openAtomicMap(this.#failover, this.#context, this.#mapCalls, name) as AtomicMap<V>;
  }

  /** Those that hold keys. */
  atomicMaps(options: AtomicCallOptions = {}): Promise<{ name: string; size: number }[]> {
    return this.#mapCalls.list({}, options);
  }

  /** `undefined` if another still holds it after `wait`. */
  acquireLease(name: string, options: LeaseOptions = {}): Promise<Lease | undefined> {
    return this.#leases.acquire(name, options);
  }

  /** The first thousand that are held, by anyone. */
  leases(options: AtomicCallOptions = {}): Promise<LeaseInfo[]> {
    return send(this.#failover, operations.lease.list, {}, options);
  }

  quorum(options: MemberCallOptions = {}): Promise<Quorum> {
    return send(this.#failover, operations.member.quorum, {}, options);
  }

  /** What `recoverQuorum` would do. Rejects with `QUORUM_NOT_LOST` if there is nothing to recover. */
  recoveryPlan(options: MemberCallOptions = {}): Promise<RecoveryPlan> {
    return send(this.#failover, operations.member.recoveryPlan, {}, options);
  }

  /** Tells one member, by default the first of `urls`, to go on without a majority. That may lose data. */
  recoverQuorum(options: MemberCallOptions = {}): Promise<RecoveryPlan> {
    return send(this.#failover, operations.member.recoverQuorum, {}, options);
  }

  /** Resolves once the member that it talks to shows every earlier write with `peers: 'majority'`. */
  async sync(options: SyncOptions = {}): Promise<void> {
    await send(this.#failover, operations.member.sync, {}, options);
  }

  /** One that was sent and not answered is never repeated, and rejects with `OUTCOME_UNKNOWN`. */
  publish(topic: string, message: unknown, options: CallOptions = {}): Promise<void> {
    return publish(this.#failover, topic, message, options);
  }

  /** Resolves once the stream is open, with the function that ends the subscription. */
  subscribe<T = unknown>(
    topic: string,
    listener: MessageListener<T>,
    options?: SubscribeOptions,
  ): Promise<() => void>;
  /** Hears every topic that begins with the prefix. */
  subscribe<T = unknown>(
    topics: { prefix: string },
    listener: MessageListener<T>,
    options?: SubscribeOptions<{ prefix: string }>,
  ): Promise<() => void>;
  subscribe<T>(
    wanted: string | { prefix: string },
    listener: MessageListener<T>,
    options: SubscribeOptions<object> = {},
  ): Promise<() => void> {
    return subscribe(this.#failover, wanted, listener, options);
  }

  presence<V = unknown>(name: string): RemotePresence<V> {
    return new RemotePresence(this.#failover, name);
  }

  /** Those that have entries. */
  presences(options: CallOptions = {}): Promise<{ name: string; size: number }[]> {
    return send(this.#failover, operations.presence.list, {}, options);
  }

  members(options: MemberCallOptions = {}): Promise<MemberInfo[]> {
    return send(this.#failover, operations.member.members, {}, options);
  }

  /** Those of every kind, unless one is given. */
  collections(
    options: MemberCallOptions & { kind?: CollectionKind | 'all' } = {},
  ): Promise<CollectionInfo[]> {
    return send(this.#failover, operations.store.list, {}, options);
  }

  stats(options: MemberCallOptions = {}): Promise<Stats> {
    return send(this.#failover, operations.member.stats, {}, options);
  }

  /** What is wrong with the cluster as one member sees it, the worst first, and what to do. */
  health(options: MemberCallOptions = {}): Promise<Health> {
    return send(this.#failover, operations.member.health, {}, options);
  }

  /** Watches every set and map. */
  async watch(listener: NarrowingListener, options: WatchOptions = {}): Promise<() => void> {
    checkNames(options, ['prefix', 'signal', 'onError']);
    return watch(this.#failover, listener, options);
  }

  /** Tells one member, by default the first of `urls`, to join those at these addresses. */
  join(addresses: string | readonly string[], options: MemberCallOptions = {}): Promise<void> {
    return this.#tell('/cluster/join', options, JSON.stringify({ Peers: [addresses].flat() }));
  }

  /** Tells one member, by default the first of `urls`, to leave its cluster. */
  leave(options: MemberCallOptions = {}): Promise<void> {
    return this.#tell('/cluster/leave', options);
  }

  /** Any operation that does not stream, by its id in OpenAPI. `input` has its path's parts, its query and its `body`. */
  async call(id: string, input: Record<string, unknown> & CallOptions = {}): Promise<unknown> {
    const operation = callableOperations.find((it) => it.id === id);
    if (!operation)
      throw invalidOption(`There is no operation ${JSON.stringify(id)} that can be called.`);
    checkNames(input, [
      ...operation.parts,
      ...Object.keys(operation.input ?? {}),
      ...(operation.body ? ['body'] : []),
      ...operation.optionNames,
    ]);
    return send(this.#failover, operation, input, { signal: input.signal });
  }

  /** Any other route. An answer that is not a 2xx rejects. Read the body, or destroy it. */
  async request(options: RequestOptions): Promise<StreamedAnswer> {
    checkNames(options, ['method', 'path', 'headers', 'body', 'waitMs', 'url', 'signal']);
    if (!/^\/[!-~]*$/.test(options.path)) {
      throw invalidOption('"path" must begin with a slash, and be percent-encoded.');
    }
    const waitMs = checkDuration('waitMs', options.waitMs ?? 0);
    const silenceMs = this.#failover.settings.timeoutMs + waitMs;
    const method = options.method.toUpperCase();
    return this.#failover.stream({ ...options, method, waitMs, silenceMs });
  }

  /** Releases its leases, ends its watches, and rejects its open calls. */
  close(): Promise<void> {
    const close = () => this.#failover.close();
    const isHolding = this.#leases.count > 0;
    const released = this.#leases.releaseAll();
    return isHolding ? released.then(close) : close();
  }

  /** With no failover, which would make some other member join or leave. */
  async #tell(path: string, options: MemberCallOptions, body?: string): Promise<void> {
    checkNames(options, ['url', 'signal']);
    const { signal } = options;
    const url = options.url ?? this.#failover.settings.urls[0];
    const waitMs = limits.membershipWaitMs;
    await this.#failover.send({ method: 'POST', path, body, waitMs, url, signal });
  }
}
