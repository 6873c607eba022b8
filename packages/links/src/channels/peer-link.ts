import type { LinkContext } from '../context.js';
import { CONTROL_CHANNEL, type Frame } from '../wire/frames.js';
import { decodeNotice, encodeNotice, type Notice } from '../wire/hello.js';
import type { Link, LinkListener } from '../wire/link.js';
import type { Channel, LinkedPeer, Receiver } from './channel.js';
import { ChannelSender } from './sender.js';

/** For the last frames of a link, whose writes the peer has read already. */
export const LAST_FRAMES_TIMEOUT_MS = 1_000;

interface PeerLinkEvents {
  members(list: Uint8Array): void;
  leaving(): void;
  closed(): void;
}

/** A link whose hellos have passed. It hands each frame to the receiver of its channel. */
export class PeerLink implements LinkListener {
  readonly peer: LinkedPeer;
  readonly link: Link;
  readonly #context: LinkContext;
  readonly #events: PeerLinkEvents;
  readonly #senders: ChannelSender[] = [];
  /** By channel number, in the order in which they next hear of room. */
  readonly #receivers = new Map<number, Receiver>();
  #isPeerLeaving = false;
  #isClosed = false;
  #leave: Promise<void> | undefined;
  #onFarewell: (() => void) | undefined;

  constructor(context: LinkContext, peer: LinkedPeer, link: Link, events: PeerLinkEvents) {
    this.#context = context;
    this.peer = peer;
    this.link = link;
    this.#events = events;
  }

  /** Opens those of the channels that the peer has too. */
  open(channels: readonly Channel[]): void {
    const { peer, link } = this;
    link.listen(this);
    link.reader.limitChannels(new Map(channels.map((it) => [it.number, it.maxFrameBytes])));
    for (const channel of channels) {
      if (this.#isClosed || (channel.feature && !peer.features.has(channel.feature))) continue;
      const sender = new ChannelSender(peer, link, channel.number, this.#context.throttled);
      this.#senders.push(sender);
      this.#receivers.set(channel.number, channel.open(sender));
    }
    // A channel may give up on the link as it opens.
    if (this.#isClosed) this.closeChannels();
  }

  frame({ channel, body }: Frame): void {
    if (channel === CONTROL_CHANNEL) this.#hear(decodeNotice(body));
    else this.#receivers.get(channel)?.receive(body);
  }

  receiving(): void {
    for (const receiver of this.#receivers.values()) receiver.receiving?.();
  }

  drained(): void {
    for (const sender of this.#senders) sender.renewShare();
    // The first to hear may fill the link again, so the channels take turns at being first.
    const [first] = this.#receivers;
    for (const receiver of this.#receivers.values()) receiver.drained?.();
    if (first && this.#receivers.delete(first[0])) this.#receivers.set(...first);
  }

  closed(): void {
    this.closeChannels();
    this.#events.closed();
  }

  closeChannels(): void {
    this.#isClosed = true;
    const receivers = [...this.#receivers.values()];
    this.#receivers.clear();
    for (const receiver of receivers) receiver.close?.();
    this.#onFarewell?.();
  }

  /** Says `leaving` behind the last writes, and waits for `farewell` or closes the link. */
  announceLeave(): Promise<void> {
    // A peer answers only the first.
    this.#leave ??= this.#sayLeaving();
    return this.#leave;
  }

  async #sayLeaving(): Promise<void> {
    const { link } = this;
    const deadline = this.#context.clock.after(LAST_FRAMES_TIMEOUT_MS, () => link.close(), {
      keepAlive: true,
    });
    link.onceQuiet(() => link.send(CONTROL_CHANNEL, encodeNotice({ type: 'leaving' })));
    await new Promise<void>((resolve) => {
      this.#onFarewell = resolve;
    });
    deadline.cancel();
  }

  #hear(notice: Notice | undefined): void {
    if (notice?.type === 'members') this.#events.members(notice.members);
    else if (notice?.type === 'farewell') this.#onFarewell?.();
    else if (notice?.type === 'leaving' && !this.#isPeerLeaving) {
      this.#isPeerLeaving = true;
      this.link.send(CONTROL_CHANNEL, encodeNotice({ type: 'farewell' }));
      this.#events.leaving();
    }
  }
}
