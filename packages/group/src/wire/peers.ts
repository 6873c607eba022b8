import type { Receiver, Sender } from '@uncorded/links';
import type { Machine } from '../state/machine.js';
import { type Frame, readFrame, type Status, writeFrame } from './frames.js';

/** A link that takes nothing in has this much sent to it, and then frames are dropped. */
const MAX_BACKLOG_BYTES = 8 * 1024 * 1024;

/** A linked member that has the `voters` option. */
export class Peer {
  /** Its first frame. */
  status: Status | undefined;
  readonly #sender: Sender;
  #backlogBytes = 0;
  #unsentStatus: Frame | undefined;

  constructor(sender: Sender) {
    this.#sender = sender;
  }

  get id(): string {
    return this.#sender.peer.id;
  }

  get isBacklogged(): boolean {
    return this.#backlogBytes > MAX_BACKLOG_BYTES;
  }

  /** Returns false if it was dropped. Every sender copes with that, and the last status is kept. */
  send(frame: Frame): boolean {
    if (this.isBacklogged) {
      if (frame.type === 'status') this.#unsentStatus = frame;
      return false;
    }
    const bytes = writeFrame(frame);
    if (!this.#sender.send(bytes)) this.#backlogBytes += bytes.length;
    return true;
  }

  drained(): void {
    const status = this.#unsentStatus;
    this.#backlogBytes = 0;
    this.#unsentStatus = undefined;
    if (status) this.send(status);
  }
}

export interface PeerEvents {
  opened(peer: Peer): void;
  received(peer: Peer, frame: Frame): void;
  closed(peer: Peer): void;
}

/** The open channels of the atomic tier, by member. */
export class Peers {
  readonly #byId = new Map<string, Peer>();
  readonly #machine: Machine;
  readonly #events: PeerEvents;

  constructor(machine: Machine, events: PeerEvents) {
    this.#machine = machine;
    this.#events = events;
  }

  open(sender: Sender): Receiver {
    const peer = new Peer(sender);
    this.#byId.set(peer.id, peer);
    this.#events.opened(peer);
    return {
      receive: (bytes) => {
        const frame = readFrame(bytes, this.#machine);
        if (frame?.type === 'status') peer.status = frame.status;
        if (frame) this.#events.received(peer, frame);
      },
      drained: () => peer.drained(),
      close: () => {
        this.#byId.delete(peer.id);
        this.#events.closed(peer);
      },
    };
  }

  get(id: string): Peer | undefined {
    return this.#byId.get(id);
  }

  all(): Peer[] {
    return [...this.#byId.values()];
  }
}
