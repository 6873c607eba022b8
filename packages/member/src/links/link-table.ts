import { messageOf } from '@uncorded/error';
import type { MemberContext } from '../context.js';
import { Channel } from './frames.js';
import { decodeNotice, encodeNotice } from './hello.js';
import type { Link } from './link.js';

/** For the last frames of a link, whose writes the peer has read already. */
const LAST_WORDS_TIMEOUT_MS = 1_000;

export interface LinkEvents {
  opened(id: string): void;
  closed(id: string): void;
  caughtUp(id: string, peerIsReady: boolean): void;
  leaving(id: string): void;
  swimPacket(id: string, bytes: Uint8Array): void;
}

interface Row {
  readonly link: Link;
  readonly rank: number;
  /** Resolves once the peer has answered `leaving`, or the link closes. */
  readonly farewell: Promise<void>;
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

  /** As `close`, but what was sent still arrives. */
  release(id: string): void {
    const row = this.#rows.get(id);
    if (!row) return;
    row.detach();
    this.#retire(row.link);
    this.#rows.delete(id);
    this.#events.closed(id);
  }

  /** `false` if there is no link. */
  sendSwimPacket(id: string, bytes: Uint8Array): boolean {
    const link = this.#rows.get(id)?.link;
    link?.sendOrDrop(Channel.swim, bytes);
    return link !== undefined;
  }

  /** Tells each peer of the leave, behind the last writes, and closes the links of the late. */
  async drainAll(): Promise<void> {
    await Promise.all([...this.#rows.values()].map((row) => this.#drain(row)));
  }

  async endAll(): Promise<void> {
    await Promise.all([...this.#rows.values()].map(({ link }) => link.end(LAST_WORDS_TIMEOUT_MS)));
  }

  async #drain({ link, farewell }: Row): Promise<void> {
    const { clock } = this.#context;
    const deadline = clock.after(LAST_WORDS_TIMEOUT_MS, () => link.close(), { keepAlive: true });
    link.onceQuiet(() => link.send(Channel.control, encodeNotice('leaving')));
    await farewell;
    deadline.cancel();
  }

  #attach(id: string, link: Link): Omit<Row, 'link' | 'rank'> {
    const { store, throttled } = this.#context;
    link.setMaxFrameBytes(store.maxFrameBytes);
    let isPeerLeaving = false;
    const farewell = deferred();
    const peer = store.connect({
      id,
      send: (frame) => link.send(Channel.store, frame),
      caughtUp: (peerIsReady) => this.#events.caughtUp(id, peerIsReady),
      close: (reason) => {
        throttled.warn(id, { member: id, reason: messageOf(reason) }, 'gave up on a link');
        link.close(reason);
      },
    });
    const hear = (notice: unknown) => {
      if (notice === 'farewell') farewell.resolve();
      else if (notice === 'leaving' && !isPeerLeaving) {
        isPeerLeaving = true;
        link.send(Channel.control, encodeNotice('farewell'));
        this.#events.leaving(id);
      }
    };
    const detach = () => {
      peer.close();
      farewell.resolve();
    };
    link.listen({
      frame: ({ channel, body }) => {
        if (channel === Channel.store) peer.receive(body);
        else if (channel === Channel.swim) this.#events.swimPacket(id, body);
        else if (channel === Channel.control) hear(decodeNotice(body));
      },
      receiving: () => peer.receiving(),
      drained: () => peer.drained(),
      closed: () => {
        detach();
        this.#rows.delete(id);
        this.#events.closed(id);
      },
    });
    return { farewell: farewell.promise, detach };
  }

  /** Not at once: the other end may still be waiting for the hello on it. */
  #retire(link: Link): void {
    link.listen();
    void link.end(this.#context.limits.drainTimeoutMs);
  }
}

function deferred(): { promise: Promise<void>; resolve(): void } {
  let resolve!: () => void;
  const promise = new Promise<void>((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}
