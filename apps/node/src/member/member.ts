import { isDeepStrictEqual } from 'node:util';
import { createStore, type Store, type StoreLimits } from '@uncorded/store';
import { resolveTuning, type TuningOptions } from '@uncorded/swim';
import type { Clock, Random, Timer } from '@uncorded/transport';
import { codeOf, messageOf, UncordedError } from '../errors.js';
import type { Logger } from '../logger.js';
import { createLinkCounters, type MemberContext } from './context.js';
import { defaultLinkLimits, type LinkLimits } from './limits.js';
import { Listeners } from './listeners.js';
import type { MemberInfo } from './member-info.js';
import { closedError, type Network, Presence } from './presence.js';
import type { MemberListener, Server, ServerStats } from './server-api.js';
import { checkTags, type Tags } from './tags.js';
import { ThrottledLog } from './throttled-log.js';

/** What `close` allows for the transports, after the links have drained and SWIM has left. */
const SHUTDOWN_TIMEOUT_MS = 4_000;

export interface MemberOptions {
  readonly clock: Clock;
  readonly random: Random;
  readonly log: Logger;
  readonly name: string;
  readonly tags?: Tags;
  readonly cluster: string;
  /** Without it the member is alone for good. */
  readonly openNetwork?: () => Network | Promise<Network>;
  readonly seeds?: readonly string[];
  readonly swim?: TuningOptions;
  readonly limits?: Partial<LinkLimits & StoreLimits>;
  /** Turns what `join` was given into link addresses, or throws. */
  parseAddresses(addresses: unknown): string[];
}

/** A whole member. It does no I/O of its own, so it runs the same on sockets and in a simulation. */
export class Member implements Server {
  readonly store: Store;
  readonly ready: Promise<void>;
  readonly #options: MemberOptions;
  readonly #context: MemberContext;
  readonly #listeners: Listeners<MemberInfo>;
  readonly #closing = new AbortController();
  /** Never rejects: a failure to listen is in `ready`, and leaves `#presence` unset. */
  readonly #started: Promise<void>;
  readonly #aloneId: string | undefined;
  #settleReady!: { resolve(): void; reject(error: unknown): void };
  #presence: Presence | undefined;
  #tags: Tags;
  #isReady = false;
  #closed: Promise<void> | undefined;

  constructor(options: MemberOptions) {
    const { clock, random, log, cluster, openNetwork } = options;
    const throttled = new ThrottledLog(log, clock);
    const onError = (err: unknown) => log.error({ err }, 'a listener threw');
    const {
      maxHelloBytes = defaultLinkLimits.maxHelloBytes,
      helloTimeoutMs = defaultLinkLimits.helloTimeoutMs,
      maxPendingLinks = defaultLinkLimits.maxPendingLinks,
      drainTimeoutMs = defaultLinkLimits.drainTimeoutMs,
      ...storeLimits
    } = options.limits ?? {};
    const store = createStore({
      clock,
      random,
      limits: storeLimits,
      onError,
      onClockSkew: (member, skewMs) =>
        throttled.warn(member, { member, skewMs }, "a peer's clock differs from this member's"),
    });
    const limits = { maxHelloBytes, helloTimeoutMs, maxPendingLinks, drainTimeoutMs };
    const counters = createLinkCounters();
    this.store = store;
    this.#options = options;
    this.#tags = options.tags ?? {};
    this.#context = { clock, random, cluster, limits, store, log, throttled, counters };
    this.#listeners = new Listeners(onError);
    this.ready = new Promise((resolve, reject) => {
      this.#settleReady = { resolve, reject };
    });
    // A program need not await anything, so a failure is logged and is not an unhandled rejection.
    this.ready.catch(() => {});
    this.#aloneId = openNetwork ? undefined : formatUuid(random.bytes(16));
    this.#started = openNetwork ? this.#start(openNetwork) : Promise.resolve(this.#becomeReady());
  }

  readonly createSet: Store['createSet'] = (name, options) => this.store.createSet(name, options);

  readonly createExpiringSet: Store['createExpiringSet'] = (name, options) =>
    this.store.createExpiringSet(name, options);

  readonly createMap: Store['createMap'] = (name, options) => this.store.createMap(name, options);

  get address(): string | undefined {
    return this.#presence?.address;
  }

  get isReady(): boolean {
    return this.#isReady && !this.closing.aborted;
  }

  /** Aborts when `close` is called. */
  get closing(): AbortSignal {
    return this.#closing.signal;
  }

  members(): MemberInfo[] {
    if (this.#aloneId === undefined) return this.#presence?.members() ?? [];
    const { name } = this.#options;
    return [{ id: this.#aloneId, name, address: '', status: 'alive', tags: { ...this.#tags } }];
  }

  setTags(tags: Readonly<Tags>): void {
    if (this.closing.aborted) throw closedError();
    const checked = checkTags(tags, this.#options.name);
    if (isDeepStrictEqual(checked, this.#tags)) return;
    this.#presence?.setTags(checked);
    this.#tags = checked;
    if (this.#aloneId === undefined) return;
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

  async leave(): Promise<void> {
    await this.#started;
    await this.#presence?.leave();
  }

  stats(): ServerStats {
    const members = { alive: 0, suspect: 0, dead: 0, left: 0 };
    for (const { status } of this.members()) members[status]++;
    const counts = this.#presence?.peering.linkCounts ?? { open: 0, pending: 0 };
    return {
      ready: this.isReady,
      members,
      links: { ...counts, ...this.#context.counters },
      swim: this.#presence?.swim.stats(),
      store: this.store.stats(),
    };
  }

  close(): Promise<void> {
    if (!this.#closed) {
      this.#closed = this.#shutDown();
      this.#settleReady.reject(closedError());
      this.#closing.abort(closedError());
    }
    return this.#closed;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #start(openNetwork: () => Network | Promise<Network>): Promise<void> {
    const { name, log, seeds = [], swim: tuning } = this.#options;
    const tags = this.#tags;
    try {
      this.#presence = await Presence.open(this.#context, await openNetwork(), {
        name,
        tags,
        seeds,
        tuning,
        onReady: () => this.#becomeReady(),
        onMember: (member) => {
          log.info({ member }, `member ${member.status}`);
          this.#listeners.emit(member);
        },
      });
    } catch (error) {
      log.error({ code: codeOf(error) }, messageOf(error));
      this.#settleReady.reject(error);
      return;
    }
    if (this.closing.aborted) return;
    log.info({ address: this.address, id: this.#presence.swim.self.id }, 'listening');
    this.#announceTagsSetSince(tags);
    this.#presence.peering.start();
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

  #becomeReady(): void {
    this.#isReady = true;
    this.store.setReady(true);
    this.#settleReady.resolve();
    if (this.#presence) this.#options.log.info({ address: this.address }, 'ready');
  }

  async #shutDown(): Promise<void> {
    const { clock, limits, log } = this.#context;
    const departureMs = limits.drainTimeoutMs + resolveTuning(this.#options.swim).leaveTimeoutMs;
    let timer: Timer | undefined;
    const overdue = new Promise((_, reject) => {
      const giveUp = () => reject(new UncordedError('TIMEOUT', 'A transport did not close.'));
      timer = clock.after(departureMs + SHUTDOWN_TIMEOUT_MS, giveUp, { keepAlive: true });
    });
    try {
      await Promise.race([this.#started.then(() => this.#presence?.close()), overdue]);
    } catch (err) {
      log.error({ err }, 'did not close cleanly');
    } finally {
      timer?.cancel();
      await this.store.close();
    }
  }
}

function formatUuid(bytes: Uint8Array): string {
  const hex = Buffer.from(bytes).toString('hex');
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})/, '$1-$2-4$3-8$4-');
}
