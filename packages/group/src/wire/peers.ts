import type { Receiver, Sender } from '@uncorded/links';
import type { Machine } from '../state/machine.js';
import { type Frame, readFrame, type Status, writeFrame } from './frames.js';

/** A link that takes nothing in has this much sent to it, and then frames are dropped. */
const MAX_BACKLOG_BYTES = 8 * 1024 * 1024;

/** A linked member that has the `voters` option. */
export class Peer {
  /** Its first frame. */
  status: Status | undefined;
  isClosed = false;
  /** On the monotonic clock. */
  openedAtMs = 0;
  heardAtMs = 0;
  readonly #sender: Sender;
  #backlogBytes = 0;
  #unsentStatus: Frame | undefined;
  #pacedBacklogBytes = 0;
  readonly #awaitingRoom = new Set<() => void>();

  constructor(sender: Sender) {
    this.#sender = sender;
  }

  get id(): string {
    return this.#sender.peer.id;
  }

  get isBacklogged(): boolean {
    // A link that is kept busy never drains, however much it carries.
    return this.#backlogBytes > MAX_BACKLOG_BYTES && this.#sender.unsentBytes > MAX_BACKLOG_BYTES;
  }

  /** Returns false if it was dropped. Every sender copes with that, and the last status is kept. */
  send(frame: Frame): boolean {
    if (!this.isBacklogged) return this.sendBytes(writeFrame(frame));
    if (frame.type === 'status') this.#unsentStatus = frame;
    return false;
  }

  /** For a frame that was encoded once for many peers. */
  sendBytes(bytes: Uint8Array): boolean {
    if (this.isBacklogged) return false;
    this.#sendUnsentStatus();
    if (!this.#sender.send(bytes)) this.#backlogBytes += bytes.length;
    return true;
  }

  /** Whether `sendPaced` may be called without adding to a backlog. */
  get hasRoom(): boolean {
    return this.#pacedBacklogBytes === 0;
  }

  /** Whether a sender that cannot wait for room must stop calling `sendPaced`. */
  get isPacedBacklogged(): boolean {
    return Math.min(this.#pacedBacklogBytes, this.#sender.unsentBytes) > MAX_BACKLOG_BYTES;
  }

  /** For a sender that bounds itself. The frame is never dropped, and gets no other frame dropped. */
  sendPaced(frame: Frame): void {
    this.#sendUnsentStatus();
    const bytes = writeFrame(frame);
    if (!this.#sender.send(bytes)) this.#pacedBacklogBytes += bytes.length;
  }

  /** Calls back once: when the link has drained, or closed. */
  awaitRoom(callback: () => void): void {
    this.#awaitingRoom.add(callback);
  }

  drained(): void {
    this.#backlogBytes = this.#pacedBacklogBytes = 0;
    this.#sendUnsentStatus();
    this.#wake();
  }

  closed(): void {
    this.isClosed = true;
    this.#wake();
  }

  #sendUnsentStatus(): void {
    if (this.#unsentStatus) this.#sender.send(writeFrame(this.#unsentStatus));
    this.#unsentStatus = undefined;
  }

  #wake(): void {
    const callbacks = [...this.#awaitingRoom];
    this.#awaitingRoom.clear();
    for (const callback of callbacks) callback();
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
        peer.closed();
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
