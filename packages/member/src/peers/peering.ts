import { codeOf, messageOf, UncordedError } from '@uncorded/error';
import { FEATURE as ATOMIC } from '@uncorded/group/internal';
import { type Channel, Links } from '@uncorded/links';
import type { Swim, Member as SwimMember } from '@uncorded/swim';
import type { LinkEndpoint } from '@uncorded/transport';
import { atomicChannel } from '../channels/atomic-channel.js';
import { storeChannel } from '../channels/store-channel.js';
import { SwimChannel } from '../channels/swim-channel.js';
import type { MemberContext } from '../context.js';
import { decodeProfile } from '../identity/profile.js';
import { otherApplicationAmong, sharesApplication } from '../joining/applications.js';
import type { Discovered } from '../joining/discovered.js';
import { KnownPeers } from '../joining/known-peers.js';
import { Readiness } from '../joining/readiness.js';
import { type SeedSource, Seeds } from '../joining/seeds.js';
import { endsWithin } from '../lifecycle/deadline.js';
import type { PeerStats } from '../member-api.js';
import { membershipOf } from './membership.js';
import { Mesh } from './mesh.js';

/** How long a leaver waits for links to the live members that lack one. */
export const LAST_DIALS_TIMEOUT_MS = 500;

export interface PeeringOptions {
  readonly swim: Swim;
  readonly endpoint: LinkEndpoint;
  readonly seeds: readonly string[];
  readonly discovered: Discovered | undefined;
  readonly channels: readonly Channel[];
  /** It is ready, unless `conflict` is set. */
  onReady(): void;
}

/** Wires SWIM, the seeds and the links to each other, and tells when the member is ready. */
export class Peering {
  readonly links: Links;
  /** Why it will never be ready: the members that it found are not its own. */
  conflict: unknown;
  readonly #context: MemberContext;
  readonly #options: PeeringOptions;
  readonly #swimChannel: SwimChannel;
  readonly #mesh: Mesh;
  readonly #seeds: Seeds;
  /** Set from the first `start`, if there is a storage. */
  #known: KnownPeers | undefined;
  /** Dropped once it is met. */
  #readiness: Readiness | undefined;
  /** The members whose hosts are admitted because they live. */
  readonly #admitted = new Set<string>();
  #isActive = false;
  /** It has no `voters` itself, and has met a member that has. */
  #isAmongVoters = false;

  constructor(context: MemberContext, options: PeeringOptions) {
    const { swim, endpoint } = options;
    const { admission } = context;
    this.#context = context;
    this.#options = options;
    this.#readiness = new Readiness(
      () => options.discovered?.hasAnswered ?? true,
      () => this.#seeds.awaited(),
    );
    const membership = membershipOf(
      swim,
      () =>
        // The peer of a member that is not ready may have to wait for each member on its list.
        !!this.#readiness ||
        // It has no say in a founding, so only its list keeps two founders from missing each other.
        this.#isAmongVoters,
    );
    this.links = new Links(context, endpoint, membership, {
      opened: (id) => {
        this.#isAmongVoters ||= !context.atomic && !!this.links.peer(id)?.features.has(ATOMIC);
        this.#mesh.linkOpened(id);
        this.#readiness?.peerTried(id, false);
      },
      closed: (id) => {
        if (!this.#admitted.has(id)) admission.memberGone(id, 'left');
        this.#mesh.linkClosed(id);
        this.#review();
      },
      leaving: (id) => this.#mesh.memberLeaving(id),
    });
    this.links.handshakes.refusal = 'LOADING';
    // Before the store, so that a newcomer knows whose entries to wait for once it has caught up.
    this.links.register(context.presence);
    this.links.register(
      storeChannel(context.store, (id, peerIsReady) => {
        this.#readiness?.caughtUp(id, peerIsReady);
        this.#checkReadiness();
      }),
    );
    this.#swimChannel = new SwimChannel(context, swim);
    this.links.register(this.#swimChannel);
    for (const channel of [
      context.topics,
      context.health,
      context.owners,
      context.cacheReads,
      ...options.channels,
    ]) {
      this.links.register(channel);
    }
    if (context.atomic) this.links.register(atomicChannel(context.atomic));
    this.#mesh = new Mesh(context, swim.self.id, this.links, {
      tried: (id, isAbsent) => {
        // Its process may not have been reaped when its link closed.
        context.health.endings.review(id);
        this.#readiness?.peerTried(id, isAbsent);
        this.#checkReadiness();
      },
      refused: (id) => {
        context.health.endings.refused(id);
        swim.reportRefused(id);
      },
    });
    this.#seeds = new Seeds(context, endpoint.address, {
      dial: (address, isRecalled) => this.#dial(address, isRecalled),
      left: (address) => this.#known?.forget(address),
      isLive: (id) => this.#mesh.has(id),
      changed: () => this.#checkReadiness(),
    });
    swim.on('member', (member) => this.#follow(member));
    admission.memberLives(swim.self.id, [swim.self.address, endpoint.address]);
    for (const address of options.seeds) admission.seedNamed(address, 'options');
    if (options.discovered) {
      for (const address of options.discovered.addresses) admission.seedNamed(address, 'discovery');
      options.discovered.events = {
        added: (address) => {
          admission.seedNamed(address, 'discovery');
          context.health.reach.discoveryChanged(address, true);
          if (this.#isActive) this.#seeds.add(address, 'discovery');
        },
        removed: (address) => {
          context.health.reach.discoveryChanged(address, false);
          this.#removeSeed(address, 'discovery');
        },
        answered: () => this.#checkReadiness(),
      };
    }
  }

  get linkCounts(): { open: number; pending: number } {
    return { open: this.links.size, pending: this.links.handshakes.pendingCount };
  }

  peerStats(): PeerStats[] {
    const agreements = new Map(this.#context.store.agreements().map((it) => [it.id, it]));
    return this.#mesh.peers().map((peer) => {
      const { agrees = false, agreedAgoMs, clockSkewMs = 0 } = agreements.get(peer.id) ?? {};
      const isOnSideChannel = this.#swimChannel.carriesProbesOf(peer.id);
      return { ...peer, isOnSideChannel, agrees, agreedAgoMs, clockSkewMs };
    });
  }

  hasHeardFromSeeds(): boolean {
    const hasAnswered = this.#options.discovered?.hasAnswered ?? true;
    return this.#isActive && hasAnswered && this.#seeds.awaited().length === 0;
  }

  /** At `readyTimeout`. Gives the seeds and members that readiness was waiting for. */
  stopWaiting(): object | undefined {
    const awaited = this.#readiness?.awaited(this.#mesh.ids());
    this.#seeds.waitsOutSilence = false;
    return awaited;
  }

  /** The store must have loaded. */
  start(): void {
    const { swim, seeds, discovered } = this.#options;
    if (this.#context.hasStorage) {
      this.#known ??= new KnownPeers(this.#context, (it) => this.#removeSeed(it, 'disk'));
    }
    // All seeds go in before `#isActive`, or readiness could be met with only some of them.
    for (const address of seeds) this.#seeds.add(address, 'options');
    for (const address of discovered?.addresses ?? []) this.#seeds.add(address, 'discovery');
    for (const address of this.#known?.addresses() ?? []) {
      this.#context.admission.seedNamed(address, 'disk');
      this.#seeds.add(address, 'disk');
    }
    this.#isActive = true;
    this.#context.admission.refusals.start();
    this.links.handshakes.refusal = undefined;
    this.#rememberPeers();
    for (const member of swim.members()) this.#follow(member);
    this.#checkReadiness();
  }

  /** Stops dialling and admitting. The links stay open. Only a leave forgets the known peers. */
  async stop(refusal: 'LEFT' | 'CLOSING'): Promise<void> {
    this.#isActive = false;
    this.links.handshakes.refusal = refusal;
    if (refusal === 'LEFT') this.#known?.leave();
    this.#known?.stopAgeing();
    this.#seeds.clear();
    // A peer that has read a hello may have dropped its older link, so that dial must not be cut.
    const lastDials = this.#mesh.dialUnlinked().then(() => this.links.handshakes.answered());
    await endsWithin(this.#context.clock, LAST_DIALS_TIMEOUT_MS, lastDials);
    this.#mesh.clear();
    this.links.handshakes.abort(new UncordedError('LEFT', 'This member left meanwhile.'));
  }

  /** After a leave. The former peers stay admitted for a time, so that they can be told of it. */
  forgetMembers(): void {
    for (const id of this.#admitted) this.#context.admission.memberGone(id, 'dead');
    this.#admitted.clear();
  }

  async join(addresses: readonly string[]): Promise<void> {
    const { admission } = this.#context;
    for (const address of addresses) admission.joinCalled(address);
    try {
      await Promise.any(addresses.map((address) => this.#dial(address)));
    } catch (cause) {
      const { errors } = cause as AggregateError;
      for (const [at, address] of addresses.entries()) {
        if (codeOf(errors[at]) === 'NOT_ADMITTED') admission.refusals.sayRefusedBy(address);
      }
      const failures = addresses.map((address, at) => `\n  ${address}: ${messageOf(errors[at])}`);
      throw new UncordedError(
        'JOIN_FAILED',
        `Cannot join. Check that a member of this cluster runs at one of these addresses:${failures.join('')}`,
        { cause },
      );
    }
  }

  #removeSeed(address: string, source: SeedSource): void {
    this.#context.admission.seedDropped(address, source);
    this.#seeds.remove(address, source);
  }

  async #dial(address: string, isRecalled = false): Promise<string> {
    const purpose = isRecalled ? { isRecalled } : {};
    const id = this.#mesh.linkedAt(address) ?? (await this.links.handshakes.dial(address, purpose));
    this.#mesh.dialWaiting();
    return id;
  }

  #follow({ id, address, status, payload }: SwimMember): void {
    if (id === this.#options.swim.self.id) return;
    const { admission } = this.#context;
    const isLive = status === 'alive' || status === 'suspect';
    const profile = isLive ? decodeProfile(payload) : undefined;
    if (isLive) {
      this.#admitted.add(id);
      admission.memberLives(id, profile ? [address, profile.address] : [address]);
    } else if (this.#admitted.delete(id)) {
      admission.memberGone(id, status);
    }
    if (!this.#isActive) return;
    if (profile) {
      // An original at that address has been upgraded, and its data now comes over a link.
      this.#context.originals?.unfollow(profile.address);
      this.#mesh.memberLives(id, profile.address);
    } else {
      this.#mesh.memberGone(id, status === 'left');
      this.#review();
    }
    this.#rememberPeers();
  }

  #rememberPeers(): void {
    if (!this.#known) return;
    this.#known.setLive(this.#mesh.addresses());
    const { seeds, discovered, endpoint } = this.#options;
    const hasSeeds = [...seeds, ...(discovered?.addresses ?? [])].some(
      (it) => it !== endpoint.address,
    );
    this.links.handshakes.refusesRecalls = this.#known.hasLeft && !hasSeeds;
  }

  #review(): void {
    this.#seeds.review();
    this.#checkReadiness();
  }

  #checkReadiness(): void {
    const readiness = this.#readiness;
    if (!this.#isActive || !readiness) return;
    const conflict = this.#conflictFor(readiness);
    const hasData = readiness.readyPeers.size > 0 && !conflict;
    if (!hasData && !readiness.awaitsNobody(this.#mesh.ids())) {
      this.#warnOfSilence();
      return;
    }
    this.#readiness = undefined;
    this.conflict = conflict;
    if (!conflict && this.#options.discovered?.addresses.size === 0 && this.links.size === 0) {
      this.#context.log.info({}, 'discovery names nobody, so this member starts alone');
    }
    this.#options.onReady();
  }

  /** A ready peer of our application overrules a conflict, so that a stray process cannot fail a deploy. */
  #conflictFor({ readyPeers }: Readiness): unknown {
    const context = this.#context;
    const found = this.#seeds.conflict();
    if (codeOf(found) === 'PEER_HAS_NO_SECRET') return readyPeers.size > 0 ? undefined : found;
    if (context.application === undefined || context.ports.length === 0) return undefined;
    const members = this.#options.swim.members();
    if (members.some((it) => readyPeers.has(it.id) && sharesApplication(context, it))) {
      return undefined;
    }
    return found ?? otherApplicationAmong(context, members);
  }

  #warnOfSilence(): void {
    const seeds = this.#seeds.silent();
    // Not before the others have been tried, so that one line names them all.
    if (seeds.length === 0 || seeds.length < this.#seeds.awaited().length) return;
    this.#context.throttled.warn(
      'seeds',
      { seeds },
      'not ready: waiting for seeds that do not answer, and may hold the data behind a firewall. If they are gone, take them out of "join" or discovery, or set "readyTimeout".',
    );
  }
}
