import { isDeepStrictEqual } from 'node:util';
import type { AtomicTier } from '@uncorded/atomic/internal';
import { UncordedError } from '@uncorded/error';
import { FEATURE as ATOMIC, noVoters, PeerSync } from '@uncorded/group/internal';
import { diagnose, type Health } from '@uncorded/health';
import { rules, type Store, type FlushOptions as StoreFlushOptions } from '@uncorded/store';
import { assemble } from './assemble.js';
import { isCutOff, type MemberContext } from './context.js';
import { conditionsOf } from './health/conditions.js';
import type { MemberInfo } from './identity/member-info.js';
import { checkTags, type Tags } from './identity/tags.js';
import { Listeners } from './lifecycle/listeners.js';
import { closedError, type Networking } from './lifecycle/networking.js';
import { shutDown, strandedWritesError } from './lifecycle/shutdown.js';
import { Startup } from './lifecycle/startup.js';
import type { LoggedStorage } from './lifecycle/storage-log.js';
import type { Db, FlushOptions, MemberListener, ServerStats } from './member-api.js';
import type { MemberOptions } from './member-options.js';
import { Presences } from './presence/presences.js';
import type { Topics } from './topics/topics.js';
import { version } from './version.js';

/** A whole member. It does no I/O of its own, so it runs the same on sockets and in a simulation. */
export class Member implements Db {
  readonly id: string;
  readonly store: Store;
  /** `undefined` without the `voters` option. */
  readonly atomic: AtomicTier | undefined;
  readonly presences: Presences;
  readonly limiters: MemberContext['limiters'];
  readonly ready: Promise<void>;
  closeError: UncordedError | undefined;
  readonly #options: MemberOptions;
  readonly #context: MemberContext;
  readonly #storage: LoggedStorage | undefined;
  readonly #listeners: Listeners<MemberInfo>;
  readonly #peerSync: PeerSync;
  readonly #closing = new AbortController();
  readonly #startup: Startup;
  #tags: Tags;
  #closed: Promise<void> | undefined;

  constructor(options: MemberOptions) {
    const { log } = options;
    const onError = (err: unknown) => log.error({ err }, 'a listener threw');
    // Until it is ready or has left, an empty list may only mean that it has met nobody yet.
    const livePeers = () =>
      this.#startup.hasCaughtUp || this.#networking?.isAlone
        ? (this.#networking?.livePeers() ?? [])
        : undefined;
    const { context, storage } = assemble(options, {
      livePeers,
      linkedPeers: () => this.#networking?.asCluster().livePeers() ?? [],
      knownPeers: () => this.#networking?.livePeers() ?? [],
      onError,
      onClone: (memberId) => this.#startup.metClone(memberId),
      onTwin: (memberId) => this.#startup.metTwin(memberId),
      address: () => this.address,
    });
    const { store } = context;
    this.#context = context;
    this.#storage = storage;
    this.id = context.id;
    this.store = store;
    this.atomic = context.atomic;
    this.presences = new Presences(context.presence, ({ code, message }) =>
      context.throttled.warn(
        message,
        { code, reason: message },
        'ignored the options of a presence',
      ),
    );
    this.limiters = context.limiters;
    this.#peerSync = new PeerSync(options.clock, store, {
      livePeers,
      peersNeeded: () => context.health.reach.peersNeeded(),
      isCutOff: () => isCutOff(context),
    });
    this.#options = options;
    this.#tags = options.tags ?? {};
    this.#listeners = new Listeners(onError);
    this.#startup = new Startup(context, options, {
      closing: this.closing,
      tags: () => this.#tags,
      restoreTags: (tags) => {
        this.#tags = tags;
      },
      onMember: (member) => this.#listeners.emit(member),
      close: () => void this.close(),
    });
    this.ready = this.#startup.ready;
    this.#startup.begin();
  }

  readonly createSet: Store['createSet'] = (name, options) => this.store.createSet(name, options);

  readonly createExpiringSet: Store['createExpiringSet'] = (name, options) =>
    this.store.createExpiringSet(name, options);

  readonly createMap: Store['createMap'] = (name, options) => this.store.createMap(name, options);

  readonly createSessionMap: Store['createSessionMap'] = (name, options) =>
    this.store.createSessionMap(name, options);

  readonly createCounters: Store['createCounters'] = (name, options) =>
    this.store.createCounters(name, options);

  readonly createPresence: Db['createPresence'] = (name, options) =>
    this.presences.open(name, options);

  readonly createCache: Store['createCache'] = (name, options) =>
    this.store.createCache(name, options);

  readonly createLimiter: Db['createLimiter'] = (name, options) =>
    this.limiters.create(name, options);

  readonly createAtomicMap: Db['createAtomicMap'] = (name, options) =>
    this.#tier().createMap(name, options);

  readonly acquireLease: Db['acquireLease'] = async (name, options) =>
    this.#tier().leases.acquire(name, options);

  readonly quorum: Db['quorum'] = () =>
    this.atomic?.quorum() ?? { state: 'off', voters: [], leader: undefined };

  readonly recoverQuorum: Db['recoverQuorum'] = async () => this.#tier().recover();

  readonly sync: Db['sync'] = (options) =>
    (this.atomic && !options?.peers ? this.atomic : this.#peerSync).sync(options);

  readonly flush: Db['flush'] = (options) =>
    options?.peers === 'majority'
      ? this.#flushToMajority(options)
      : this.store.flush(options as StoreFlushOptions);

  readonly publish: Db['publish'] = (topic, message) =>
    this.#context.topics.publish(topic, message);

  readonly subscribe: Db['subscribe'] = (...call: Parameters<Topics['subscribe']>) =>
    this.#context.topics.subscribe(...call);

  get address(): string | undefined {
    return this.#networking?.address;
  }

  get isReady(): boolean {
    return this.#startup.isReady && !this.closing.aborted;
  }

  /** It has its peers' local data. That stays true while it closes. */
  get hasCaughtUp(): boolean {
    return this.#startup.hasCaughtUp;
  }

  /** Aborts when `close` is called. */
  get closing(): AbortSignal {
    return this.#closing.signal;
  }

  /** Whether the rule for peers without a secret admits this IP address. */
  admits(ip: string): boolean {
    return this.#context.admission.admitsIp(ip);
  }

  /** Whether a linked peer has the `voters` option. */
  get isAmongVoters(): boolean {
    const peers = this.#networking?.asCluster().livePeers() ?? [];
    return peers.some(({ features }) => features?.has(ATOMIC));
  }

  members(): MemberInfo[] {
    if (this.#options.openNetwork) return this.#networking?.members() ?? [];
    const { name } = this.#options;
    return [{ id: this.id, name, address: '', status: 'alive', tags: { ...this.#tags } }];
  }

  setTags(tags: Readonly<Tags>): void {
    if (this.closing.aborted) throw closedError();
    const checked = checkTags(tags, this.#options.name);
    if (isDeepStrictEqual(checked, this.#tags)) return;
    this.#networking?.setTags(checked);
    this.#tags = checked;
    if (this.#options.openNetwork) return;
    const [self] = this.members();
    queueMicrotask(() => this.#listeners.emit(self!));
  }

  on(event: 'member', listener: MemberListener): this {
    if (event === 'member') this.#listeners.add(listener, false);
    return this;
  }

  once(event: 'member', listener: MemberListener): this {
    if (event === 'member') this.#listeners.add(listener, true);
    return this;
  }

  off(event: 'member', listener: MemberListener): this {
    if (event === 'member') this.#listeners.remove(listener);
    return this;
  }

  async join(addresses: string | readonly string[]): Promise<void> {
    const parsed = this.#options.parseAddresses(addresses);
    await this.#startup.started;
    if (this.closing.aborted) throw closedError();
    if (!this.#networking) {
      const why = this.#options.openNetwork ? 'see the error of `ready`' : 'it has `listen: false`';
      throw new UncordedError(
        'NOT_LISTENING',
        `Cannot join: this member does not listen (${why}).`,
      );
    }
    await this.#networking.join(parsed);
  }

  /**
   * For a process that is finishing its requests, and may then end with no `close`. The member
   * passes its seat and its takes on, and serves every call. After a minute it resumes.
   */
  retire(): void {
    void this.#startup.started.then(() => this.closing.aborted || this.#networking?.retire());
  }

  async leave(): Promise<void> {
    await this.#startup.started;
    await (this.#closed ?? this.#networking?.leave());
  }

  stats(): ServerStats {
    const members = { alive: 0, suspect: 0, dead: 0, left: 0 };
    for (const { status } of this.members()) members[status]++;
    const counts = this.#networking?.peering.linkCounts ?? { open: 0, pending: 0 };
    return {
      now: this.#options.clock.now(),
      id: this.members()[0]?.id,
      version,
      hasSecret: this.#options.admission?.isSecured ?? false,
      ready: this.isReady,
      members,
      deaths: this.#context.health.deaths.list().map(({ places, ...death }) => death),
      links: { ...counts, ...this.#context.counters },
      swim: this.#networking?.swim.stats(),
      trust: { ...this.#context.admission.counters, ...this.#networking?.networkStats() },
      peers: this.#networking?.peering.peerStats() ?? [],
      refusals: this.#context.admission.refusals.recent.list(),
      topics: this.#context.topics.stats(),
      presence: this.#context.presence.stats(),
      limiters: this.limiters.stats(),
      atomic: this.atomic?.stats(),
      store: this.store.stats(),
    };
  }

  health(): Health {
    const { id, store, atomic, health } = this.#context;
    return diagnose({
      ...this.stats(),
      id,
      isClosing: this.closing.aborted,
      isCutOff: atomic?.hasMajority === undefined && health.reach.isCutOff,
      members: this.members(),
      outages: health.peerOutages(),
      conditions: new Map([[id, conditionsOf(store, atomic)], ...health.peerConditions()]),
    });
  }

  close(): Promise<void> {
    if (!this.#closed) {
      this.#startup.stop();
      this.#closed = shutDown(this.#context, {
        started: this.#startup.started,
        tuning: this.#options.swim,
        networking: () => this.#networking,
      }).then(() => {
        this.#peerSync.close();
        this.closeError =
          this.#storage?.lastBatchError() ??
          this.atomic?.closeError ??
          strandedWritesError(this.#context, this.#networking);
      });
      this.#closing.abort(closedError());
    }
    return this.#closed;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #flushToMajority(options: FlushOptions): Promise<number> {
    return this.#tier().flush(rules.checkOptions(options, ['peers', 'timeout']).timeout);
  }

  #tier(): AtomicTier {
    if (this.atomic) return this.atomic;
    throw noVoters();
  }

  get #networking(): Networking | undefined {
    return this.#startup.networking;
  }
}
