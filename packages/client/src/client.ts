import { type CollectionInfo, listCollections } from './catalogue.js';
import { type CountersOptions, RemoteCounters } from './counters.js';
import { normalUrl, type StreamedAnswer } from './endpoint.js';
import { invalidOption } from './errors.js';
import { Failover } from './failover.js';
import { limits } from './limits.js';
import { RemoteMap } from './map.js';
import { type CallOptions, checkDuration, checkNames } from './options.js';
import type { CollectionKind } from './protocol/kinds.js';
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

  /** Those of one kind, or of all. */
  collections(
    options: MemberCallOptions & { kind: CollectionKind | 'all' },
  ): Promise<CollectionInfo<CollectionKind>[]>;
  /** The sets and maps. */
  collections(options?: MemberCallOptions): Promise<CollectionInfo[]>;
  async collections(options: MemberCallOptions = {}): Promise<CollectionInfo<CollectionKind>[]> {
    checkNames(options, ['kind', 'url', 'signal']);
    return listCollections(this.#failover, options);
  }

  stats(options: MemberCallOptions = {}): Promise<Stats> {
    return this.#get('/v1/stats', options);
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

  /** Ends its watches, and rejects its open calls with `CLOSED`. */
  close(): Promise<void> {
    return this.#failover.close();
  }

  async #get<T>(path: string, options: MemberCallOptions): Promise<T> {
    checkNames(options, ['url', 'signal']);
    return this.#failover.json({ ...options, method: 'GET', path });
  }

  /** With no failover, which would make some other member join or leave. */
  async #tell(path: string, options: MemberCallOptions, body?: string): Promise<void> {
    checkNames(options, ['url', 'signal']);
    const { url = this.#failover.settings.urls[0], signal } = options;
    const waitMs = limits.membershipWaitMs;
    await this.#failover.send({ method: 'POST', path, body, url, signal, waitMs });
  }
}
