import { UncordedError } from '@uncorded/error';
import type { LinkEndpoint } from '@uncorded/transport';
import type { Channel, LinkedPeer } from './channels/channel.js';
import { LAST_FRAMES_TIMEOUT_MS, PeerLink } from './channels/peer-link.js';
import type { LinkContext } from './context.js';
import { Handshakes, type Membership } from './handshake/handshakes.js';
import type { Link } from './wire/link.js';

export interface LinkEvents {
  /** Also when a link replaces another, which gives no `closed`. */
  opened?(id: string): void;
  closed?(id: string): void;
  /** The peer has sent its last writes, and is about to leave. */
  leaving?(id: string): void;
}

/** One link to each peer, with the registered channels on it. Its caller says whom to dial. */
export class Links {
  readonly handshakes: Handshakes;
  readonly #context: LinkContext;
  readonly #membership: Membership;
  readonly #events: LinkEvents;
  readonly #channels: Channel[] = [];
  readonly #rows = new Map<string, { peerLink: PeerLink; rank: number }>();

  constructor(
    context: LinkContext,
    endpoint: LinkEndpoint,
    membership: Membership,
    events: LinkEvents = {},
  ) {
    this.#context = context;
    this.#membership = membership;
    this.#events = events;
    this.handshakes = new Handshakes(context, endpoint, membership, {
      features: () => this.#channels.flatMap(featuresOf),
      has: (id) => this.has(id),
      add: (peer, link, rank) => this.#add(peer, link, rank),
    });
  }

  register(channel: Channel): void {
    const { number } = channel;
    const refuse = (why: string) => {
      throw new UncordedError('INVALID_OPTION', `Cannot register channel ${number}: ${why}.`);
    };
    if (!Number.isInteger(number) || number < 1 || number > 255) refuse('use 1 to 255');
    if (this.#channels.some((it) => it.number === number)) refuse('that number is taken');
    if (!(channel.maxFrameBytes > 0)) refuse('give it a maxFrameBytes');
    if (!featuresOf(channel).every((feature) => /^[!-~]{1,255}$/.test(feature))) {
      refuse('a feature is 1 to 255 characters of ASCII, with no spaces');
    }
    if (this.handshakes.hasSaidHello) refuse('register it before the first link');
    this.#channels.push(channel);
  }

  get size(): number {
    return this.#rows.size;
  }

  has(id: string): boolean {
    return this.#rows.has(id);
  }

  /** Its version and features, for as long as it is linked. */
  peer(id: string): LinkedPeer | undefined {
    return this.#rows.get(id)?.peerLink.peer;
  }

  close(id: string): void {
    this.#rows.get(id)?.peerLink.link.close();
  }

  /** As `close`, but what was sent still arrives. */
  release(id: string): void {
    const row = this.#rows.get(id);
    if (!row) return;
    row.peerLink.closeChannels();
    this.#retire(row.peerLink.link);
    this.#remove(id);
  }

  /** Tells each peer of the leave, behind the last writes, and closes the links of the late. */
  async announceLeave(): Promise<void> {
    await Promise.all([...this.#rows.values()].map(({ peerLink }) => peerLink.announceLeave()));
  }

  async endAll(): Promise<void> {
    const rows = [...this.#rows.values()];
    await Promise.all(rows.map(({ peerLink }) => peerLink.link.end(LAST_FRAMES_TIMEOUT_MS)));
  }

  /** Of two links to one peer the higher rank stays. Both ends give a link the same rank. */
  #add(peer: LinkedPeer, link: Link, rank: number): void {
    const { id } = peer;
    const rival = this.#rows.get(id);
    if (rival && rival.rank > rank) {
      this.#retire(link);
      return;
    }
    if (rival) {
      rival.peerLink.closeChannels();
      this.#retire(rival.peerLink.link);
    }
    const peerLink = new PeerLink(this.#context, peer, link, {
      members: (list) => this.#membership.importMembers(list, id),
      leaving: () => this.#events.leaving?.(id),
      closed: () => this.#remove(id),
    });
    this.#context.counters.opened++;
    this.#rows.set(id, { peerLink, rank });
    peerLink.open(this.#channels);
    if (this.has(id)) this.#events.opened?.(id);
  }

  #remove(id: string): void {
    this.#rows.delete(id);
    this.#events.closed?.(id);
  }

  /** Not at once: the other end may still be waiting for the hello on it. */
  #retire(link: Link): void {
    link.listen();
    void link.end(this.#context.limits.drainTimeoutMs);
  }
}

function featuresOf({ feature, optionalFeatures = [] }: Channel): readonly string[] {
  return feature === undefined ? optionalFeatures : [feature, ...optionalFeatures];
}
