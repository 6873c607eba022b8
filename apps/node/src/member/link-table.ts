import { messageOf } from '../errors.js';
import type { MemberContext } from './context.js';
import { Channel } from './frames.js';
import { encodeCaughtUp, isCaughtUp } from './hello.js';
import type { Link } from './link.js';

export interface LinkEvents {
  opened(id: string): void;
  closed(id: string): void;
  caughtUp(id: string, peerIsReady: boolean): void;
}

interface Row {
  readonly link: Link;
  readonly rank: number;
  /** Resolves once the peer holds what was written before the link opened, or the link closes. */
  readonly handedOver: Promise<void>;
  detach(): void;
}

/** The one link to each peer, with the store's channel on it. */
export class LinkTable {
  readonly #context: MemberContext;
  readonly #events: LinkEvents;
  readonly #rows = new Map<string, Row>();

  constructor(context: MemberContext, events: LinkEvents) {
    this.#context = context;
    this.#events = events;
  }

  get size(): number {
    return this.#rows.size;
  }

  has(id: string): boolean {
    return this.#rows.has(id);
  }

  ids(): string[] {
    return [...this.#rows.keys()];
  }

  /** Of two links to one peer the higher rank stays. Both ends give a link the same rank. */
  add(id: string, link: Link, rank: number): void {
    const rival = this.#rows.get(id);
    if (rival && rival.rank > rank) {
      this.#retire(link);
      return;
    }
    if (rival) {
      rival.detach();
      this.#retire(rival.link);
    }
    this.#context.counters.opened++;
    this.#rows.set(id, { link, rank, ...this.#attach(id, link) });
    this.#events.opened(id);
  }

  close(id: string): void {
    this.#rows.get(id)?.link.close();
  }

  /** Closes every link, after the peer has read what the store had for it. */
  async endAll(): Promise<void> {
    await Promise.all([...this.#rows.values()].map((row) => this.#end(row)));
  }

  /** Pushes carry only the writes since the link opened. Earlier ones need the peer's repair. */
  async #end({ link, handedOver }: Row): Promise<void> {
    const { clock, limits } = this.#context;
    const deadline = clock.after(limits.drainTimeoutMs, () => link.close(), { keepAlive: true });
    await handedOver;
    await link.end(limits.drainTimeoutMs);
    deadline.cancel();
  }

  #attach(id: string, link: Link): Pick<Row, 'handedOver' | 'detach'> {
    const { store, throttled } = this.#context;
    link.setMaxFrameBytes(store.maxFrameBytes);
    let hasCaughtUp = false;
    let resolveHandedOver: () => void;
    const handedOver = new Promise<void>((resolve) => {
      resolveHandedOver = resolve;
    });
    const peer = store.connect({
      id,
      send: (frame) => link.send(Channel.store, frame),
      caughtUp: (peerIsReady) => {
        if (!hasCaughtUp) link.send(Channel.control, encodeCaughtUp());
        hasCaughtUp = true;
        this.#events.caughtUp(id, peerIsReady);
      },
      close: (reason) => {
        throttled.warn(id, { member: id, reason: messageOf(reason) }, 'gave up on a link');
        link.close(reason);
      },
    });
    link.listen({
      frame: ({ channel, body }) => {
        if (channel === Channel.store) peer.receive(body);
        else if (channel === Channel.control && isCaughtUp(body)) resolveHandedOver();
      },
      drained: () => peer.drained(),
      closed: () => {
        peer.close();
        resolveHandedOver();
        this.#rows.delete(id);
        this.#events.closed(id);
      },
    });
    return { handedOver, detach: () => peer.close() };
  }

  /** Not at once: the other end may still be waiting for the hello on it. */
  #retire(link: Link): void {
    link.listen();
    void link.end(this.#context.limits.drainTimeoutMs);
  }
}
