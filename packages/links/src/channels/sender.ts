import { messageOf } from '@uncorded/error';
import type { ThrottledLog } from '@uncorded/log';
import type { Link } from '../wire/link.js';
import type { LinkedPeer, Sender } from './channel.js';

/** What each channel may add to a link that is full already, so that none is starved by another. */
const SHARE_BYTES = 64 * 1024;

/** One channel's frames to one peer. */
export class ChannelSender implements Sender {
  readonly peer: LinkedPeer;
  readonly #link: Link;
  readonly #channel: number;
  readonly #log: ThrottledLog;
  #shareLeftBytes = SHARE_BYTES;

  constructor(peer: LinkedPeer, link: Link, channel: number, log: ThrottledLog) {
    this.peer = peer;
    this.#link = link;
    this.#channel = channel;
    this.#log = log;
  }

  get unsentBytes(): number {
    return this.#link.unsentBytes;
  }

  send(frame: Uint8Array): boolean {
    const wasFull = this.#link.isFull;
    const hasRoom = this.#link.send(this.#channel, frame);
    if (!wasFull) return hasRoom;
    // With its header, so that empty frames count too.
    this.#shareLeftBytes -= frame.length + 2;
    return this.#shareLeftBytes > 0;
  }

  sendOrDrop(frame: Uint8Array): void {
    if (!this.#link.isFull || frame.length <= this.#shareLeftBytes) this.send(frame);
  }

  close(reason: Error): void {
    const { id } = this.peer;
    this.#log.warn(id, { member: id, reason: messageOf(reason) }, 'gave up on a link');
    this.#link.close(reason);
  }

  renewShare(): void {
    this.#shareLeftBytes = SHARE_BYTES;
  }
}
