import type { Timer } from '@uncorded/transport';
import { codeOf, messageOf } from '../errors.js';
import type { MemberContext } from './context.js';
import type { Handshakes } from './handshakes.js';
import type { LinkTable } from './link-table.js';
import { provesAbsence } from './readiness.js';
import { Retry } from './retry.js';

/** A peer that was taken for dead links first and refutes afterwards. This is its time to do so. */
const REFUTATION_GRACE_MS = 5_000;

interface Peer {
  address: string;
  isUntried: boolean;
  readonly retry: Retry;
}

/** Chooses the peers to keep links to, which is every live member, and dials those that lack one. */
export class Mesh {
  readonly #context: MemberContext;
  readonly #links: LinkTable;
  readonly #handshakes: Handshakes;
  readonly #onTried: (id: string, isAbsent: boolean) => void;
  readonly #peers = new Map<string, Peer>();
  /** Links to members that are not live. */
  readonly #strays = new Map<string, Timer>();

  constructor(
    context: MemberContext,
    links: LinkTable,
    handshakes: Handshakes,
    onTried: (id: string, isAbsent: boolean) => void,
  ) {
    this.#context = context;
    this.#links = links;
    this.#handshakes = handshakes;
    this.#onTried = onTried;
  }

  /** The members that have a link, or are to get one. */
  ids(): string[] {
    return [...this.#peers.keys(), ...this.#strays.keys()];
  }

  has(id: string): boolean {
    return this.#peers.has(id) || this.#strays.has(id);
  }

  linkedAt(address: string): string | undefined {
    for (const [id, peer] of this.#peers) {
      if (peer.address === address && this.#links.has(id)) return id;
    }
    return undefined;
  }

  /** The first dial waits a moment, since a newcomer is most likely dialling us already. */
  memberLives(id: string, address: string): void {
    this.#forgetStray(id);
    const known = this.#peers.get(id);
    if (known) {
      known.address = address;
      return;
    }
    const retry = new Retry(this.#context, () => this.#dial(id, peer));
    const peer: Peer = { address, retry, isUntried: !this.#links.has(id) };
    this.#peers.set(id, peer);
    if (peer.isUntried) retry.start();
  }

  memberGone(id: string): void {
    const peer = this.#peers.get(id);
    if (!peer) return;
    peer.retry.stop();
    this.#peers.delete(id);
    this.#links.close(id);
  }

  /** For the newcomer: dials, without the wait, the members that it has just been told of. */
  dialUntried(): void {
    for (const peer of this.#peers.values()) if (peer.isUntried) peer.retry.startNow();
  }

  linkOpened(id: string): void {
    const peer = this.#peers.get(id);
    if (peer) {
      peer.isUntried = false;
      peer.retry.stop();
    } else if (!this.#strays.has(id)) {
      const timer = this.#context.clock.after(REFUTATION_GRACE_MS, () => this.#links.close(id));
      this.#strays.set(id, timer);
    }
  }

  linkClosed(id: string): void {
    this.#forgetStray(id);
    this.#peers.get(id)?.retry.start();
  }

  /** Forgets every member, and leaves the links as they are. */
  clear(): void {
    for (const { retry } of this.#peers.values()) retry.stop();
    for (const timer of this.#strays.values()) timer.cancel();
    this.#peers.clear();
    this.#strays.clear();
  }

  async #dial(id: string, peer: Peer): Promise<void> {
    const { address } = peer;
    peer.isUntried = false;
    let isAbsent: boolean;
    try {
      isAbsent = (await this.#handshakes.dial(address, id)) !== id;
    } catch (error) {
      isAbsent = provesAbsence(error);
      const fields = { member: id, address, code: codeOf(error), reason: messageOf(error) };
      this.#context.log.debug?.(fields, 'cannot link to a member');
    }
    this.#onTried(id, isAbsent && !this.#links.has(id));
  }

  #forgetStray(id: string): void {
    this.#strays.get(id)?.cancel();
    this.#strays.delete(id);
  }
}
