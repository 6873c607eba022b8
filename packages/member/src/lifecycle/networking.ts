import type { Duplex } from 'node:stream';
import { codeOf, messageOf, UncordedError } from '@uncorded/error';
import type { Cluster } from '@uncorded/group/internal';
import { isLive } from '@uncorded/health/internal';
import type { Channel } from '@uncorded/links';
import type { Network } from '@uncorded/links/internal';
import type { HandOverOutcome } from '@uncorded/store';
import { createSwim, type Swim, type TuningOptions } from '@uncorded/swim';
import type { LinkEndpoint } from '@uncorded/transport';
import { hostOf } from '@uncorded/transport/internal';
import type { MemberContext } from '../context.js';
import { describeMember, type MemberInfo } from '../identity/member-info.js';
import { encodeProfile } from '../identity/profile.js';
import type { Tags } from '../identity/tags.js';
import { addressesOn } from '../joining/addresses.js';
import type { Discovered } from '../joining/discovered.js';
import { Peering } from '../peers/peering.js';
import { afterMeetingPeers } from './clones.js';
import { Retirement } from './retirement.js';

const HAND_OVER_LINES: Record<HandOverOutcome, ['info' | 'warn', string]> = {
  inherited: ['info', "handed this member's tokens over to a successor"],
  kept: [
    'info',
    "no member took over this member's tokens; only it, or its data folder, can redeem them",
  ],
  unclear: ['warn', "the successor did not answer, so this member's tokens may not be redeemable"],
};

/** A successor may first have to load a large snapshot. */
export const seatTimeoutOf = (limits: { drainTimeoutMs: number }) => 3 * limits.drainTimeoutMs;

export interface NetworkingOptions {
  readonly name: string;
  readonly tags: Tags;
  readonly seeds: readonly string[];
  readonly discovered: Discovered | undefined;
  readonly tuning: TuningOptions | undefined;
  readonly channels: readonly Channel[];
  onMember(member: MemberInfo): void;
  onReady(): void;
}

/** A member's place on a network: it listens, joins, leaves, joins again, and closes. */
export class Networking {
  readonly swim: Swim;
  readonly peering: Peering;
  /** Set by closing, if it has no disk, and its peers could not be given its last writes. */
  hasStrandedWrites = false;
  readonly #context: MemberContext;
  readonly #network: Network;
  readonly #endpoint: LinkEndpoint;
  readonly #name: string;
  readonly #retirement: Retirement;
  /** Set from `leave` until the next `join`. */
  #departure: Promise<void> | undefined;
  /** The peers that were live when it began to leave. A flush still waits for them. */
  #peersAtLeave: string[] | undefined;
  /** Set from the end of a `leave` until the next `join`. */
  #isAlone = false;
  #isClosed = false;

  /** Frees all that it opened if it fails. */
  static async open(context: MemberContext, network: Network, options: NetworkingOptions) {
    const { clock, random, cluster, log, admission } = context;
    let networking: Networking | undefined;
    let endpoint: LinkEndpoint | undefined;
    let swim: Swim | undefined;
    // SWIM needs the link address, so there is a moment with links but no hello. The caller redials.
    const accept = (stream: Duplex, from: string) =>
      networking ? networking.peering.links.handshakes.accept(stream, from) : stream.destroy();
    try {
      endpoint = await network.link.listen(accept);
      const { name, tags } = options;
      const payload = encodeProfile({ name, address: endpoint.address, tags }, context.application);
      swim = await createSwim({
        ...options.tuning,
        id: context.id,
        transport: admission.guard(network.datagram),
        onError: (err) => log.error({ err }, 'cannot follow a change of membership'),
        clock,
        random,
        cluster,
        payload,
      });
      networking = new Networking(context, network, endpoint, swim, options);
      return networking;
    } catch (error) {
      await Promise.allSettled([swim?.close(), endpoint?.close(), network.close?.()]);
      throw inTermsOfTags(error);
    }
  }

  private constructor(
    context: MemberContext,
    network: Network,
    endpoint: LinkEndpoint,
    swim: Swim,
    { name, seeds: named, discovered, channels, onReady, onMember }: NetworkingOptions,
  ) {
    const seeds = [...named, ...addressesOn(hostOf(endpoint.address), context.ports)];
    this.#context = context;
    this.#network = network;
    this.#endpoint = endpoint;
    this.#name = name;
    this.#retirement = new Retirement(context);
    this.swim = swim;
    const onPresent = (members: string[]) => {
      if (members.length > 0)
        context.log.warn({ members }, 'stopped waiting for the presence of silent members');
      onReady();
    };
    const onMet = () => context.presence.arrival.wait(onPresent);
    const onJoined = () => afterMeetingPeers(context, () => this.livePeers(), onMet);
    this.peering = new Peering(context, {
      swim,
      endpoint,
      seeds,
      discovered,
      channels,
      onReady: onJoined,
    });
    context.health.follow(describeMember(swim.self));
    // Later, so that a listener which calls the member never finds it half-way through a hello.
    swim.on('member', (member) => {
      const info = describeMember(member);
      context.health.follow(info);
      context.store.livePeersChanged();
      context.presence.livePeersChanged();
      queueMicrotask(() => onMember(info));
    });
  }

  get address(): string {
    return this.#endpoint.address;
  }

  /** It has left, and has not joined since. */
  get isAlone(): boolean {
    return this.#isAlone;
  }

  networkStats(): Record<string, number> | undefined {
    return this.#network.stats?.();
  }

  members(): MemberInfo[] {
    return (this.#departure ? [this.swim.self] : this.swim.members()).map(describeMember);
  }

  livePeers(): string[] {
    if (this.#peersAtLeave) return this.#peersAtLeave;
    // From the list that says whether it is cut off, so that a flush never sees the two disagree.
    const { deaths, endings } = this.#context.health;
    const ids = Array.from(deaths.live(), ({ id }) => id);
    return ids.filter((id) => id !== this.#context.id && !endings.hasEnded(id));
  }

  /** This member's place, as the atomic tier asks about it. */
  asCluster(): Pick<Cluster, 'address' | 'hasHeardFromSeeds' | 'livePeers'> {
    return {
      address: this.address,
      hasHeardFromSeeds: () => this.peering.hasHeardFromSeeds(),
      livePeers: () =>
        this.swim
          .members()
          .slice(1)
          .map(describeMember)
          .filter(isLive)
          .map(({ id, address, tags }) => ({
            id,
            address,
            tags,
            features: this.peering.links.peer(id)?.features,
          })),
    };
  }

  setTags(tags: Tags): void {
    try {
      const profile = { name: this.#name, address: this.address, tags };
      this.swim.setPayload(encodeProfile(profile, this.#context.application));
    } catch (error) {
      throw inTermsOfTags(error);
    }
  }

  async join(addresses: readonly string[]): Promise<void> {
    const departure = this.#departure;
    if (departure) await departure;
    if (this.#isClosed) throw closedError();
    if (departure && departure === this.#departure) {
      this.#departure = undefined;
      this.#isAlone = false;
      this.#context.atomic?.resume();
      this.#context.health.setRetiring(false);
      this.#context.owners.resume();
      this.swim.rejoin();
      this.peering.start();
    }
    await this.peering.join(addresses);
  }

  retire(): void {
    if (!this.#departure) this.#retirement.begin();
  }

  leave(): Promise<void> {
    this.#departure ??= this.#depart('LEFT').then(() => this.#goOnAlone());
    return this.#departure;
  }

  /** The first half of closing: as `leave`, but for good, and it keeps its known peers. */
  async leaveForGood(): Promise<void> {
    const { store, limits } = this.#context;
    this.#isClosed = true;
    const hasLeft = this.#isAlone;
    this.#departure ??= this.#depart('CLOSING');
    await this.#departure;
    // A member that has left needs no successor, but its own calls of `take` may still be pending.
    if (hasLeft) await store.handOver(limits.drainTimeoutMs);
  }

  /** The second half: frees the transports. */
  async close(): Promise<void> {
    await Promise.all([this.swim.close(), this.#endpoint.close(), this.#network.close?.()]);
  }

  /**
   * The hand-over and the writes go first, since a peer that hears of the leave drops its link.
   * Links go last, since they carry the leave where UDP is blocked.
   */
  async #depart(refusal: 'LEFT' | 'CLOSING'): Promise<void> {
    const { store, atomic, health, owners, hasStorage, limits, log } = this.#context;
    this.#retirement.cancel();
    const ownersKnow = owners.depart();
    // While it still takes links, since a newcomer may be the one to take its seat.
    if (atomic) await atomic.handOver(seatTimeoutOf(limits));
    await this.peering.stop(refusal);
    const isFinal = refusal === 'CLOSING';
    const outcome = await store.handOver(limits.drainTimeoutMs, { isFinal });
    const [level, message] = HAND_OVER_LINES[outcome];
    log[level]({ outcome }, message);
    await ownersKnow;
    this.#peersAtLeave = this.livePeers();
    const hasPeers = this.#peersAtLeave.length > 0 || health.reach.isCutOff;
    this.hasStrandedWrites = isFinal && !hasStorage && hasPeers && store.hasUnsharedChanges;
    this.#context.topics.finish();
    await this.peering.links.announceLeave();
    await this.swim.leave();
    await this.peering.links.endAll();
  }

  async #goOnAlone(): Promise<void> {
    if (this.#isClosed) return;
    const { store, hasStorage } = this.#context;
    this.#peersAtLeave = undefined;
    this.#isAlone = true;
    this.peering.forgetMembers();
    this.#context.health.deaths.forgetOthers(this.#context.id);
    this.#context.presence.livePeersChanged();
    store.resume();
    // So that even a crash does not undo the leave. A storage that fails is logged elsewhere.
    if (hasStorage) await store.flush().catch(() => {});
  }
}

/** Small datagrams or a very long address can leave less room than `checkTags` allows. */
function inTermsOfTags(error: unknown): unknown {
  if (codeOf(error) !== 'PAYLOAD_TOO_LARGE') return error;
  const message = `The member's name, address and tags do not fit in a datagram. ${messageOf(error)}`;
  return new UncordedError('TAGS_TOO_LARGE', message, { cause: error });
}

export function closedError(): UncordedError {
  return new UncordedError('CLOSED', 'The member is closed. Make a new one with createServer.');
}
