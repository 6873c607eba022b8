import type { Duplex } from 'node:stream';
import { createSwim, type Swim, type SwimTuning } from '@uncorded/swim';
import type { DatagramTransport, LinkEndpoint, LinkTransport } from '@uncorded/transport';
import { UncordedError } from '../errors.js';
import type { MemberContext } from './context.js';
import { describeMember, type MemberInfo } from './member-info.js';
import { Peering } from './peering.js';
import { encodeProfile } from './profile.js';

/** Transports whose endpoints have the addresses that peers are to use. */
export interface Network {
  readonly datagram: DatagramTransport;
  readonly link: LinkTransport;
  /** Frees what was opened besides the two endpoints. */
  close?(): Promise<void>;
}

export interface PresenceOptions {
  readonly name: string;
  readonly seeds: readonly string[];
  readonly tuning: Partial<SwimTuning> | undefined;
  onMember(member: MemberInfo): void;
  onReady(): void;
}

/** A member's place on a network: it listens, joins, leaves, joins again, and closes. */
export class Presence {
  readonly swim: Swim;
  readonly peering: Peering;
  readonly #context: MemberContext;
  readonly #network: Network;
  readonly #endpoint: LinkEndpoint;
  /** Set from `leave` until the next `join`. */
  #departure: Promise<void> | undefined;
  #isClosed = false;

  /** Frees all that it opened if it fails. */
  static async open(context: MemberContext, network: Network, options: PresenceOptions) {
    const { clock, random, cluster, log } = context;
    let presence: Presence | undefined;
    let endpoint: LinkEndpoint | undefined;
    // SWIM needs the link address, so there is a moment with links but no hello. The caller redials.
    const accept = (stream: Duplex, from: string) =>
      presence ? presence.peering.accept(stream, from) : stream.destroy();
    try {
      endpoint = await network.link.listen(accept);
      const payload = encodeProfile({ name: options.name, address: endpoint.address });
      const swim = await createSwim({
        ...options.tuning,
        transport: network.datagram,
        onError: (err) => log.error({ err }, 'cannot follow a change of membership'),
        clock,
        random,
        cluster,
        payload,
      });
      presence = new Presence(context, network, endpoint, swim, options);
      return presence;
    } catch (error) {
      await Promise.allSettled([endpoint?.close(), network.close?.()]);
      throw error;
    }
  }

  private constructor(
    context: MemberContext,
    network: Network,
    endpoint: LinkEndpoint,
    swim: Swim,
    { seeds, onReady, onMember }: PresenceOptions,
  ) {
    this.#context = context;
    this.#network = network;
    this.#endpoint = endpoint;
    this.swim = swim;
    this.peering = new Peering(context, { swim, endpoint, seeds, onReady });
    // Later, so that a listener which calls the member never finds it half-way through a hello.
    swim.on('member', (member) => {
      const info = describeMember(member);
      queueMicrotask(() => onMember(info));
    });
  }

  get address(): string {
    return this.#endpoint.address;
  }

  members(): MemberInfo[] {
    return (this.#departure ? [this.swim.self] : this.swim.members()).map(describeMember);
  }

  async join(addresses: readonly string[]): Promise<void> {
    const departure = this.#departure;
    if (departure) await departure;
    if (this.#isClosed) throw closedError();
    if (departure && departure === this.#departure) {
      this.#departure = undefined;
      this.#context.store.renewReplica();
      this.swim.rejoin();
      this.peering.start();
    }
    await this.peering.join(addresses);
  }

  leave(): Promise<void> {
    this.#departure ??= this.#depart();
    return this.#departure;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    try {
      await this.leave();
    } finally {
      await Promise.all([this.swim.close(), this.#endpoint.close(), this.#network.close?.()]);
    }
  }

  /** Links go first: a peer that hears of the leave closes its link, with writes still in it. */
  async #depart(): Promise<void> {
    await this.peering.stop(new UncordedError('LEFT', 'This member left meanwhile.'));
    await this.swim.leave();
  }
}

export function closedError(): UncordedError {
  return new UncordedError('CLOSED', 'The member is closed. Make a new one with createServer.');
}
