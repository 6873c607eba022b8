import { type AtomicCallOptions, atomicCall, atomicOptionNames } from './atomic-call.js';
import { RemoteAtomicMap } from './atomic-map.js';
import { type CollectionInfo, listCollections } from './catalogue.js';
import { type CountersOptions, RemoteCounters } from './counters.js';
import { normalUrl, type StreamedAnswer } from './endpoint.js';
import { invalidOption } from './errors.js';
import { Failover } from './failover.js';
import type { RemoteLease } from './lease.js';
import { type LeaseInfo, type LeaseOptions, Leases } from './leases.js';
import { limits } from './limits.js';
import { RemoteMap } from './map.js';
import { type CallOptions, checkDuration, checkNames, DEFAULT_CONFIRM_MS } from './options.js';
import type { Health } from './protocol/health.js';
import type { CollectionKind } from './protocol/kinds.js';
import type { Quorum, RecoveryPlan } from './protocol/quorum.js';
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

export interface MemberInfo {
  id: string;
  name: string;
  address: string;
  status: 'alive' | 'suspect' | 'dead' | 'left';
  tags: Record<string, string>;
}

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
    this.#leases = new Leases(this.#failover);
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

  /** Its calls need the members' `voters` option, and a majority of them. */
  atomicMap<V = unknown>(name: string): RemoteAtomicMap<V> {
    return new RemoteAtomicMap(this.#failover, name);
  }

  /** Those that hold keys. */
  atomicMaps(options: AtomicCallOptions = {}): Promise<{ name: string; size: number }[]> {
    return this.#askMajority('/v1/atomic-maps', options);
  }

  /** `undefined` if another still holds it after `wait`. */
  acquireLease(name: string, options: LeaseOptions = {}): Promise<RemoteLease | undefined> {
    return this.#leases.acquire(name, options);
  }

  /** The first thousand that are held, by anyone. */
  leases(options: AtomicCallOptions = {}): Promise<LeaseInfo[]> {
    return this.#askMajority('/v1/leases', options);
  }

  quorum(options: MemberCallOptions = {}): Promise<Quorum> {
    return this.#get('/v1/quorum', options);
  }

  /** What `recoverQuorum` would do. Rejects with `QUORUM_NOT_LOST` if there is nothing to recover. */
  async recoveryPlan(options: MemberCallOptions = {}): Promise<RecoveryPlan> {
    return this.#failover.json({
      method: 'GET',
      path: '/v1/recovery',
      ...this.#oneMember(options),
    });
  }

  /** Tells one member, by default the first of `urls`, to go on without a majority. That may lose data. */
  async recoverQuorum(options: MemberCallOptions = {}): Promise<RecoveryPlan> {
    const call = { method: 'POST', path: '/v1/recovery', waitMs: limits.recoveryWaitMs };
    return this.#failover.json({ ...call, ...this.#oneMember(options) });
  }

  /** Resolves once the member that it talks to shows every earlier write with `peers: 'majority'`. */
  async sync(options: SyncOptions = {}): Promise<void> {
    checkNames(options, [...atomicOptionNames, 'maxAge']);
    const { timeout = DEFAULT_CONFIRM_MS, signal } = options;
    const call = atomicCall(
      '/v1/sync',
      { timeout, signal },
      { maxAge: checkDuration('maxAge', options.maxAge ?? 0) },
    );
    await this.#failover.send({ method: 'POST', ...call, isRead: true });
  }

  /** One that was sent and not answered is never repeated, and rejects with `OUTCOME_UNKNOWN`. */
  publish(topic: string, message: unknown, options: CallOptions = {}): Promise<void> {
    return publish(this.#failover, topic, message, options);
  }

  /** Resolves once the stream is open, with the function that ends the subscription. */
  subscribe<T = unknown>(
    topic: string,
    listener: MessageListener<T>,
    options: SubscribeOptions = {},
  ): Promise<() => void> {
    return subscribe(this.#failover, topic, listener, options);
  }

  members(options: MemberCallOptions = {}): Promise<MemberInfo[]> {
    return this.#get('/v1/members', options);
  }

  /** Those of every kind, unless one is given. */
  async collections(
    options: MemberCallOptions & { kind?: CollectionKind | 'all' } = {},
  ): Promise<CollectionInfo[]> {
    checkNames(options, ['kind', 'url', 'signal']);
    return listCollections(this.#failover, options);
  }

  stats(options: MemberCallOptions = {}): Promise<Stats> {
    return this.#get('/v1/stats', options);
  }

  /** What is wrong with the cluster as one member sees it, the worst first, and what to do. */
  health(options: MemberCallOptions = {}): Promise<Health> {
    return this.#get('/v1/health', options);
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
    return this.#leases.releaseAll()?.then(close) ?? close();
  }

  async #askMajority<T>(path: string, options: AtomicCallOptions): Promise<T> {
    checkNames(options, atomicOptionNames);
    return this.#failover.json({ method: 'GET', ...atomicCall(path, options) });
  }

  async #get<T>(path: string, options: MemberCallOptions): Promise<T> {
    checkNames(options, ['url', 'signal']);
    return this.#failover.json({ ...options, method: 'GET', path });
  }

  async #tell(path: string, options: MemberCallOptions, body?: string): Promise<void> {
    const waitMs = limits.membershipWaitMs;
    await this.#failover.send({ method: 'POST', path, body, waitMs, ...this.#oneMember(options) });
  }

  /** With no failover, which would make some other member join, leave or recover. */
  #oneMember(options: MemberCallOptions): MemberCallOptions {
    checkNames(options, ['url', 'signal']);
    return { url: options.url ?? this.#failover.settings.urls[0], signal: options.signal };
  }
}
