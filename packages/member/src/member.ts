import { isDeepStrictEqual } from 'node:util';
import { FEATURE as ATOMIC, type AtomicTier } from '@uncorded/atomic';
import { codeOf, messageOf, UncordedError } from '@uncorded/error';
import { diagnose, type Health } from '@uncorded/health';
import type { Store } from '@uncorded/store';
import type { Timer } from '@uncorded/transport';
import { assemble } from './assemble.js';
import { consistencyCalls } from './consistency.js';
import type { MemberContext } from './context.js';
import { conditionsOf } from './health/conditions.js';
import type { MemberInfo } from './identity/member-info.js';
import { checkTags, type Tags } from './identity/tags.js';
import { withoutOtherApplications } from './joining/applications.js';
import { Discovered } from './joining/discovered.js';
import { clonedError } from './lifecycle/clones.js';
import { Listeners } from './lifecycle/listeners.js';
import { closedError, Presence } from './lifecycle/presence.js';
import {
  closeStore,
  closeTransports,
  shutDown,
  strandedWritesError,
} from './lifecycle/shutdown.js';
import type { LoggedStorage } from './lifecycle/storage-log.js';
import { defaultLimits } from './limits.js';
import type { MemberApi, MemberListener, ServerStats } from './member-api.js';
import type { MemberOptions, OpenNetwork } from './member-options.js';
import { version } from './version.js';

/** A whole member. It does no I/O of its own, so it runs the same on sockets and in a simulation. */
export class Member implements MemberApi {
  readonly id: string;
  readonly store: Store;
  /** `undefined` without the `voters` option. */
  readonly atomic: AtomicTier | undefined;
  readonly ready: Promise<void>;
  readonly createAtomicMap: MemberApi['createAtomicMap'];
  readonly acquireLease: MemberApi['acquireLease'];
  readonly quorum: MemberApi['quorum'];
  readonly recoverQuorum: MemberApi['recoverQuorum'];
  readonly flush: MemberApi['flush'];
  readonly sync: MemberApi['sync'];
  closeError: UncordedError | undefined;
  readonly #options: MemberOptions;
  readonly #context: MemberContext;
  readonly #storage: LoggedStorage | undefined;
  readonly #listeners: Listeners<MemberInfo>;
  readonly #closeSync: () => void;
  readonly #closing = new AbortController();
  /** Never rejects: a failure to listen or load is in `ready`, and leaves `#presence` unset. */
  readonly #started: Promise<void>;
  readonly #discovered: Discovered | undefined;
  #settleReady!: { resolve(): void; reject(error: unknown): void };
  #presence: Presence | undefined;
  #tags: Tags;
  #isReady = false;
  #isClone = false;
  #readyTimer: Timer | undefined;
  #closed: Promise<void> | undefined;

  constructor(options: MemberOptions) {
    const { log, openNetwork } = options;
    const onError = (err: unknown) => log.error({ err }, 'a listener threw');
    // Until it is ready or has left, an empty list may only mean that it has met nobody yet.
    const livePeers = () =>
      this.#isReady || this.#presence?.isAlone ? (this.#presence?.livePeers() ?? []) : undefined;
    const { context, storage } = assemble(options, {
      livePeers,
      onError,
      onClone: (memberId) => this.#metClone(memberId),
      address: () => this.address,
    });
    const { store } = context;
    this.#context = context;
    this.#storage = storage;
    this.id = context.id;
    this.store = store;
    this.atomic = context.atomic;
    const calls = consistencyCalls(context, livePeers);
    this.createAtomicMap = calls.createAtomicMap;
    this.acquireLease = calls.acquireLease;
    this.quorum = calls.quorum;
    this.recoverQuorum = calls.recoverQuorum;
    this.flush = calls.flush;
    this.sync = calls.sync;
    this.#closeSync = calls.closeSync;
    this.#options = options;
    this.#tags = options.tags ?? {};
    // Now, since an emitter may speak as soon as this call returns.
    this.#discovered =
      openNetwork &&
      options.discovery &&
      new Discovered(this.#context, options.discovery, options.parseAddresses);
    this.#listeners = new Listeners(onError);
    this.ready = new Promise((resolve, reject) => {
      this.#settleReady = { resolve, reject };
    });
    // A program need not await anything, so a failure is logged and is not an unhandled rejection.
    this.ready.catch(() => {});
    store.loaded.catch(() => {});
    this.#started = this.#start();
  }

  readonly createSet: Store['createSet'] = (name, options) => this.store.createSet(name, options);

  readonly createExpiringSet: Store['createExpiringSet'] = (name, options) =>
    this.store.createExpiringSet(name, options);

  readonly createMap: Store['createMap'] = (name, options) => this.store.createMap(name, options);

  readonly createSessionMap: Store['createSessionMap'] = (name, options) =>
    this.store.createSessionMap(name, options);

  readonly createCounters: Store['createCounters'] = (name, options) =>
    this.store.createCounters(name, options);

  readonly publish: MemberApi['publish'] = (topic, message) =>
    this.#context.topics.publish(topic, message);

  readonly subscribe: MemberApi['subscribe'] = (topic, listener, options) =>
    this.#context.topics.subscribe(topic, listener, options);

  get address(): string | undefined {
    return this.#presence?.address;
  }

  get isReady(): boolean {
    return this.#isReady && !this.closing.aborted;
  }

  /** As `isReady`, but it stays true while the member closes. */
  get hasCaughtUp(): boolean {
    return this.#isReady;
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
    const peers = this.#presence?.asCluster().livePeers() ?? [];
    return peers.some(({ features }) => features?.has(ATOMIC));
  }

  members(): MemberInfo[] {
    if (this.#options.openNetwork) return this.#presence?.members() ?? [];
    const { name } = this.#options;
    return [{ id: this.id, name, address: '', status: 'alive', tags: { ...this.#tags } }];
  }

  setTags(tags: Readonly<Tags>): void {
    if (this.closing.aborted) throw closedError();
    const checked = checkTags(tags, this.#options.name);
    if (isDeepStrictEqual(checked, this.#tags)) return;
    this.#presence?.setTags(checked);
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
    await this.#started;
    if (this.closing.aborted) throw closedError();
    if (!this.#presence) {
      const why = this.#options.openNetwork ? 'see the error of `ready`' : 'it has `listen: false`';
      throw new UncordedError(
        'NOT_LISTENING',
        `Cannot join: this member does not listen (${why}).`,
      );
    }
    await this.#presence.join(parsed);
  }

  /**
   * For a process that is finishing its requests, and may then end with no `close`. The member
   * passes its seat and its takes on, and serves every call. After a minute it resumes.
   */
  retire(): void {
    void this.#started.then(() => this.closing.aborted || this.#presence?.retire());
  }

  async leave(): Promise<void> {
    await this.#started;
    await (this.#closed ?? this.#presence?.leave());
  }

  stats(): ServerStats {
    const members = { alive: 0, suspect: 0, dead: 0, left: 0 };
    for (const { status } of this.members()) members[status]++;
    const counts = this.#presence?.peering.linkCounts ?? { open: 0, pending: 0 };
    return {
      now: this.#options.clock.now(),
      id: this.members()[0]?.id,
      version,
      hasSecret: this.#options.admission?.isSecured ?? false,
      ready: this.isReady,
      members,
      links: { ...counts, ...this.#context.counters },
      swim: this.#presence?.swim.stats(),
      trust: { ...this.#context.admission.counters, ...this.#presence?.networkStats() },
      peers: this.#presence?.peering.peerStats() ?? [],
      refusals: this.#context.admission.refusals.recent.list(),
      topics: this.#context.topics.stats(),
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
      deaths: health.deaths.list(),
      conditions: new Map([[id, conditionsOf(store, atomic)], ...health.peerConditions()]),
    });
  }

  close(): Promise<void> {
    if (!this.#closed) {
      this.#readyTimer?.cancel();
      this.#discovered?.close();
      this.#closed = shutDown(this.#context, {
        started: this.#started,
        tuning: this.#options.swim,
        presence: () => this.#presence,
      }).then(() => {
        this.#closeSync();
        this.closeError =
          this.#storage?.lastBatchError() ??
          this.atomic?.closeError ??
          strandedWritesError(this.#context, this.#presence);
      });
      this.#settleReady.reject(closedError());
      this.#closing.abort(closedError());
    }
    return this.#closed;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #start(): Promise<void> {
    const { openNetwork, storage, log } = this.#options;
    try {
      if (openNetwork) await this.#listen(openNetwork);
      // It listens meanwhile, so that health checks pass however long this takes.
      if (storage) await this.#loadedOrClosing();
      if (this.atomic && !this.closing.aborted) await this.#startAtomic(this.atomic);
    } catch (error) {
      log.error({ code: codeOf(error) }, messageOf(error));
      this.#discovered?.close();
      const presence = this.#presence;
      this.#presence = undefined;
      this.#context.admission.close();
      await closeTransports(this.#context, presence);
      // The load uses up the stored claim for `take`, and only closing writes it back.
      if (storage && openNetwork && !presence) await closeStore(this.#context);
      this.#settleReady.reject(error);
      return;
    }
    if (this.closing.aborted) return;
    if (this.#presence) this.#startPeering(this.#presence);
    else this.#becomeReady();
  }

  async #listen(openNetwork: OpenNetwork): Promise<void> {
    const { name, log, seeds = [], channels = [], swim, limits } = this.#options;
    const tuning = {
      ...swim,
      maxMembers: limits?.maxMembers ?? swim?.maxMembers ?? defaultLimits.maxMembers,
    };
    const tags = this.#tags;
    const network = await openNetwork(this.#context.admission.refusals.recent.note);
    const isListed = (id: string) => !!this.#presence?.swim.members().some((it) => it.id === id);
    const datagram = withoutOtherApplications(network.datagram, this.#context, isListed);
    this.#presence = await Presence.open(
      this.#context,
      { ...network, datagram },
      {
        name,
        tags,
        seeds,
        discovered: this.#discovered,
        channels,
        tuning,
        onReady: () => this.#endJoining(this.#presence?.peering.conflict),
        onMember: (member) => {
          log.info({ member }, `member ${member.status}`);
          this.#listeners.emit(member);
        },
      },
    );
    if (this.closing.aborted) return;
    log.info({ address: this.address, id: this.#presence.swim.self.id }, 'listening');
    this.#announceTagsSetSince(tags);
  }

  #startAtomic(atomic: AtomicTier): Promise<void> {
    const alone = { address: '', hasHeardFromSeeds: () => true, livePeers: () => [] };
    return atomic.start({
      id: this.id,
      isReady: () => this.#isReady,
      ...(this.#presence?.asCluster() ?? alone),
    });
  }

  #loadedOrClosing(): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.closing.aborted) resolve(undefined);
      this.closing.addEventListener('abort', resolve);
      this.store.loaded.then(resolve, reject);
    });
  }

  #startPeering({ peering }: Presence): void {
    const { clock, log, readyTimeoutMs } = this.#options;
    peering.start();
    if (this.#isReady || readyTimeoutMs === undefined) return;
    this.#readyTimer = clock.after(readyTimeoutMs, () => {
      const fields = { readyTimeoutMs, awaited: peering.stopWaiting() };
      log.warn(fields, 'stopped waiting for peers at readyTimeout, so its data may be stale');
      this.#becomeReady();
    });
  }

  /** Only now is it known whether they fit a transport with small datagrams. */
  #announceTagsSetSince(announced: Tags): void {
    try {
      if (this.#tags !== announced) this.#presence?.setTags(this.#tags);
    } catch (error) {
      this.#tags = announced;
      this.#options.log.error({ code: codeOf(error) }, messageOf(error));
    }
  }

  /** One that is ready goes on, but decides nothing that the other could decide too. */
  #metClone(memberId: string): void {
    const error = clonedError(memberId);
    this.#context.throttled.error(memberId, { code: error.code, member: memberId }, error.message);
    if (this.#isReady) return;
    this.#isClone = true;
    this.#settleReady.reject(error);
    void this.close();
  }

  #endJoining(conflict: unknown): void {
    if (conflict && !this.#isReady) {
      this.#options.log.error({ code: codeOf(conflict) }, messageOf(conflict));
      this.#settleReady.reject(conflict);
      // Later, since a link may be half-way through a frame.
      queueMicrotask(() => void this.close());
    } else {
      this.#becomeReady();
    }
  }

  #becomeReady(): void {
    if (this.#isReady || this.#isClone) return;
    this.#isReady = true;
    this.#readyTimer?.cancel();
    this.store.setReady(true);
    this.store.livePeersChanged();
    this.#settleReady.resolve();
    if (this.#presence) this.#options.log.info({ address: this.address }, 'ready');
  }
}
