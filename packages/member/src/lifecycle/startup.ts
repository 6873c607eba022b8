import type { AtomicTier } from '@uncorded/atomic/internal';
import { codeOf, messageOf, UncordedError } from '@uncorded/error';
import type { Timer } from '@uncorded/transport';
import type { MemberContext } from '../context.js';
import type { MemberInfo } from '../identity/member-info.js';
import type { Tags } from '../identity/tags.js';
import { withoutOtherApplications } from '../joining/applications.js';
import { Discovered } from '../joining/discovered.js';
import { defaultLimits } from '../limits.js';
import type { MemberOptions, OpenNetwork } from '../member-options.js';
import { clonedError } from './clones.js';
import { closedError, Networking } from './networking.js';
import { closeStore, closeTransports } from './shutdown.js';

/** A newcomer says this often what it is waiting for. */
const REMINDER_MS = 5000;

/** What starting asks of the member. */
export interface Starter {
  readonly closing: AbortSignal;
  tags(): Tags;
  /** The tags that were set while it began to listen do not fit, so these stand. */
  restoreTags(tags: Tags): void;
  onMember(member: MemberInfo): void;
  close(): void;
}

/** Takes a member from its options to `ready`: it listens, loads its disk, and joins. */
export class Startup {
  readonly ready: Promise<void>;
  /** Never rejects: a failure to listen or load is in `ready`, and leaves `networking` unset. */
  started!: Promise<void>;
  networking: Networking | undefined;
  /** It has its peers' local data. With voters, it may still have to wait for those. */
  hasCaughtUp = false;
  isReady = false;
  readonly #context: MemberContext;
  readonly #options: MemberOptions;
  readonly #member: Starter;
  readonly #discovered: Discovered | undefined;
  #settleReady!: { resolve(): void; reject(error: unknown): void };
  #isRefused = false;
  #readyTimer: Timer | undefined;

  constructor(context: MemberContext, options: MemberOptions, member: Starter) {
    this.#context = context;
    this.#options = options;
    this.#member = member;
    // Now, since an emitter may speak as soon as this call returns.
    this.#discovered =
      options.openNetwork &&
      options.discovery &&
      new Discovered(context, options.discovery, options.parseAddresses);
    this.ready = new Promise((resolve, reject) => {
      this.#settleReady = { resolve, reject };
    });
    // A program need not await anything, so a failure is logged and is not an unhandled rejection.
    this.ready.catch(() => {});
    context.store.loaded.catch(() => {});
  }

  /** Apart from the constructor, since a member with no network is ready within this call. */
  begin(): void {
    this.started = this.#start();
  }

  /** The member is closing. */
  stop(): void {
    this.#readyTimer?.cancel();
    this.#discovered?.close();
    this.#settleReady.reject(closedError());
  }

  /** One that is ready goes on, but decides nothing that the other could decide too. */
  metClone(memberId: string): void {
    const error = clonedError(memberId);
    this.#context.throttled.error(memberId, { code: error.code, member: memberId }, error.message);
    if (!this.isReady) this.#refuse(error);
  }

  metTwin(memberId: string): void {
    const error = new UncordedError(
      'INVALID_ADDRESS',
      `The member ${memberId} advertises this member's address, ${this.networking?.address}, so voters could take each for the other's replacement. Give each its own "advertise".`,
    );
    this.#context.throttled.error(memberId, { code: error.code, member: memberId }, error.message);
    if (!this.isReady) this.#refuse(error);
  }

  async #start(): Promise<void> {
    const { openNetwork, storage, log } = this.#options;
    const { atomic, admission } = this.#context;
    const { closing } = this.#member;
    try {
      if (openNetwork) await this.#listen(openNetwork);
      // It listens meanwhile, so that health checks pass however long this takes.
      if (storage) await this.#loadedOrClosing();
      if (atomic && !closing.aborted) await this.#startAtomic(atomic);
    } catch (error) {
      log.error({ code: codeOf(error) }, messageOf(error));
      this.#discovered?.close();
      const { networking } = this;
      this.networking = undefined;
      admission.close();
      await closeTransports(this.#context, networking);
      // So that the next start finds the folder free.
      if (storage && openNetwork && !networking) await closeStore(this.#context);
      this.#settleReady.reject(error);
      return;
    }
    if (closing.aborted) return;
    if (this.networking) this.#startPeering(this.networking);
    else this.#catchUp();
  }

  async #listen(openNetwork: OpenNetwork): Promise<void> {
    const { name, log, seeds = [], channels = [], swim, limits } = this.#options;
    const tuning = {
      ...swim,
      maxMembers: limits?.maxMembers ?? swim?.maxMembers ?? defaultLimits.maxMembers,
    };
    const tags = this.#member.tags();
    const network = await openNetwork(this.#context.admission.refusals.recent.note);
    const isListed = (id: string) => !!this.networking?.swim.members().some((it) => it.id === id);
    const datagram = withoutOtherApplications(network.datagram, this.#context, isListed);
    const networking = await Networking.open(
      this.#context,
      { ...network, datagram },
      {
        name,
        tags,
        seeds,
        discovered: this.#discovered,
        channels,
        tuning,
        onReady: () => this.#endJoining(this.networking?.peering.conflict),
        onMember: (member) => {
          log.info({ member }, `member ${member.status}`);
          this.#member.onMember(member);
        },
      },
    );
    this.networking = networking;
    if (this.#member.closing.aborted) return;
    log.info({ address: networking.address, id: networking.swim.self.id }, 'listening');
    this.#announceTagsSetSince(tags, networking);
  }

  /** Only now is it known whether they fit a transport with small datagrams. */
  #announceTagsSetSince(announced: Tags, networking: Networking): void {
    try {
      if (this.#member.tags() !== announced) networking.setTags(this.#member.tags());
    } catch (error) {
      this.#member.restoreTags(announced);
      this.#options.log.error({ code: codeOf(error) }, messageOf(error));
    }
  }

  #loadedOrClosing(): Promise<unknown> {
    const { closing } = this.#member;
    return new Promise((resolve, reject) => {
      if (closing.aborted) resolve(undefined);
      closing.addEventListener('abort', resolve);
      this.#context.store.loaded.then(resolve, reject);
    });
  }

  #startAtomic(atomic: AtomicTier): Promise<void> {
    const alone = { address: '', hasHeardFromSeeds: () => true, livePeers: () => [] };
    return atomic.start({
      id: this.#context.id,
      tags: () => this.#member.tags(),
      isReady: () => this.hasCaughtUp,
      ...(this.networking?.asCluster() ?? alone),
    });
  }

  #startPeering({ peering }: Networking): void {
    const { clock, log, readyTimeoutMs } = this.#options;
    peering.start();
    if (this.isReady || readyTimeoutMs === undefined) return;
    this.#readyTimer = clock.after(readyTimeoutMs, () => {
      const message = this.hasCaughtUp
        ? 'stopped waiting for the atomic tier at readyTimeout, so killing an old member may lose its majority'
        : 'stopped waiting for peers at readyTimeout, so its data may be stale';
      log.warn({ readyTimeoutMs, awaited: peering.stopWaiting() }, message);
      this.#catchUp();
      this.#becomeReady();
    });
  }

  #endJoining(conflict: unknown): void {
    if (conflict && !this.hasCaughtUp) {
      this.#options.log.error({ code: codeOf(conflict) }, messageOf(conflict));
      this.#refuse(conflict);
    } else {
      this.#catchUp();
    }
  }

  /** It must not serve in the cluster that it has found. */
  #refuse(reason: unknown): void {
    this.#isRefused = true;
    this.#settleReady.reject(reason);
    // Later, since a link may be half-way through a frame.
    queueMicrotask(() => this.#member.close());
  }

  #catchUp(): void {
    if (this.hasCaughtUp || this.#isRefused) return;
    const { clock, store, atomic, log } = this.#context;
    this.hasCaughtUp = true;
    store.setReady(true);
    store.livePeersChanged();
    this.#context.owners.caughtUp();
    if (!atomic || !this.networking) {
      this.#becomeReady();
      return;
    }
    let remindAtMs = clock.monotonic() + REMINDER_MS;
    const waiting = (awaited: string) => {
      if (this.isReady || clock.monotonic() < remindAtMs) return;
      remindAtMs = clock.monotonic() + REMINDER_MS;
      log.warn({ awaited }, 'not ready: waiting for the atomic tier');
    };
    void atomic.arrive(waiting).then(() => this.#member.closing.aborted || this.#becomeReady());
  }

  #becomeReady(): void {
    if (this.isReady || this.#isRefused) return;
    const { log } = this.#context;
    this.isReady = true;
    this.#readyTimer?.cancel();
    this.#settleReady.resolve();
    if (this.networking) log.info({ address: this.networking.address }, 'ready');
  }
}
