import type { Duplex } from 'node:stream';
import { createSwim, type Swim, type TuningOptions } from '@uncorded/swim';
import type { DatagramTransport, LinkEndpoint, LinkTransport } from '@uncorded/transport';
import { codeOf, messageOf, UncordedError } from '../errors.js';
import type { MemberContext } from './context.js';
import { describeMember, type MemberInfo } from './member-info.js';
import { Peering } from './peering.js';
import { encodeProfile } from './profile.js';
import type { Tags } from './tags.js';

/** Transports whose endpoints have the addresses that peers are to use. */
export interface Network {
  readonly datagram: DatagramTransport;
  readonly link: LinkTransport;
  /** Frees what was opened besides the two endpoints. */
  close?(): Promise<void>;
}

export interface PresenceOptions {
  readonly name: string;
  readonly tags: Tags;
  readonly seeds: readonly string[];
  readonly tuning: TuningOptions | undefined;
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
  readonly #name: string;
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
      const { name, tags } = options;
      const payload = encodeProfile({ name, address: endpoint.address, tags });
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
      throw inTermsOfTags(error);
    }
  }

  private constructor(
    context: MemberContext,
    network: Network,
    endpoint: LinkEndpoint,
    swim: Swim,
    { name, seeds, onReady, onMember }: PresenceOptions,
  ) {
    this.#context = context;
    this.#network = network;
    this.#endpoint = endpoint;
    this.#name = name;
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

  setTags(tags: Tags): void {
    try {
      this.swim.setPayload(encodeProfile({ name: this.#name, address: this.address, tags }));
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
      this.#context.store.resume();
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

  /**
   * Writes go first, since a peer that hears of the leave drops its link. Links go last, since
   * they carry the leave where UDP is blocked.
   */
  async #depart(): Promise<void> {
    await this.peering.stop(new UncordedError('LEFT', 'This member left meanwhile.'));
    await this.swim.leave();
    await this.peering.endLinks();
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
