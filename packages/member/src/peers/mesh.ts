import { codeOf, messageOf } from '@uncorded/error';
import type { Links } from '@uncorded/links';
import type { Timer } from '@uncorded/transport';
import type { MemberContext } from '../context.js';
import { Absence } from '../joining/absence.js';
import { Retry } from '../joining/retry.js';
import type { PeerStats } from '../member-api.js';

/** A peer that was taken for dead links first and refutes afterwards. This is its time to do so. */
const REFUTATION_GRACE_MS = 5_000;

/**
 * Dials at once to members that have never had a link. With no bound, members that start together
 * connect each pair twice, and swamp each other until dials time out.
 */
export const MAX_FIRST_DIALS = 4;

/** Failures of a dial which show that the host is up, and that the member is no longer on it. */
const VACANCY_CODES = new Set([
  'ECONNREFUSED',
  'WRONG_MEMBER',
  'OTHER_CLUSTER',
  'OTHER_APPLICATION',
  'LOADING',
]);

export interface MeshEvents {
  tried(id: string, isAbsent: boolean): void;
  /** Its link closed with no word of leaving, and it no longer listens. Once for each link. */
  refused(id: string): void;
}

interface Peer {
  address: string;
  /** It has never had a link, so its dials take turns. */
  isNew: boolean;
  awaitsTurn: boolean;
  /** It has had a link and has not said that it is leaving, so a refusal points to a crash. */
  isExpected: boolean;
  lastDialError?: { code: string; message: string };
  /** When the first dial failed, since its last link. */
  failingSinceMs?: number;
  readonly retry: Retry;
  readonly absence: Absence;
}

/** Chooses the peers to keep links to, which is every live member, and dials those that lack one. */
export class Mesh {
  readonly #context: MemberContext;
  readonly #links: Links;
  readonly #events: MeshEvents;
  readonly #peers = new Map<string, Peer>();
  /** Links to members that are not live, each with the timer that closes it. */
  readonly #strays = new Map<string, Timer>();
  #firstDials = 0;
  /** Turns go round the ids from this member's own, so that members do not all dial the same one. */
  #lastTurn: string;

  constructor(context: MemberContext, ownId: string, links: Links, events: MeshEvents) {
    this.#context = context;
    this.#lastTurn = ownId;
    this.#links = links;
    this.#events = events;
  }

  /** The members that have a link, or are to get one. */
  ids(): string[] {
    return [...this.#peers.keys(), ...this.#strays.keys()];
  }

  addresses(): string[] {
    return Array.from(this.#peers.values(), ({ address }) => address);
  }

  /** The live peers, each with the reason why it has no link, if that is known. */
  peers(): Pick<PeerStats, 'id' | 'isLinked' | 'lastDialError' | 'dialsFailingMs'>[] {
    const nowMs = this.#context.clock.monotonic();
    return Array.from(this.#peers, ([id, { lastDialError, failingSinceMs = nowMs }]) => {
      const isLinked = this.#links.has(id);
      if (isLinked || !lastDialError) return { id, isLinked };
      return { id, isLinked, lastDialError, dialsFailingMs: Math.round(nowMs - failingSinceMs) };
    });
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
    const absence = new Absence(this.#context);
    const retry = new Retry(
      this.#context,
      () => (peer.isNew ? this.#dialInTurn(id, peer) : this.#dial(id, peer)),
      () => absence.maxWaitMs,
    );
    const isNew = !this.#links.has(id);
    const peer: Peer = { address, retry, absence, isNew, awaitsTurn: isNew, isExpected: !isNew };
    this.#peers.set(id, peer);
    if (isNew) retry.start();
  }

  memberLeaving(id: string): void {
    const peer = this.#peers.get(id);
    if (peer) peer.isExpected = false;
  }

  memberGone(id: string, hasLeft: boolean): void {
    const peer = this.#peers.get(id);
    if (!peer) return;
    peer.retry.stop();
    this.#peers.delete(id);
    // One that left may be waiting on the link for SWIM's answer.
    if (hasLeft) this.#links.release(id);
    else this.#links.close(id);
  }

  /** Fills the free turns. So a newcomer dials, without the wait, those it has just been told of. */
  dialWaiting(): void {
    const ids = [...this.#peers].flatMap(([id, peer]) => (peer.awaitsTurn ? id : [])).sort();
    const isAhead = (id: string) => id > this.#lastTurn;
    const inTurn = [...ids.filter(isAhead), ...ids.filter((id) => !isAhead(id))];
    for (const id of inTurn.slice(0, MAX_FIRST_DIALS - this.#firstDials)) {
      this.#lastTurn = id;
      this.#peers.get(id)?.retry.startNow();
    }
  }

  /** For the leaver: one attempt, without the wait, at each live member that has no link. */
  async dialUnlinked(): Promise<void> {
    const attempts = [...this.#peers].map(([id, peer]) => {
      // It has no time to wait for turns.
      peer.isNew = peer.awaitsTurn = false;
      if (!this.#links.has(id)) peer.retry.startNow();
      return peer.retry.attempted();
    });
    await Promise.all(attempts);
  }

  linkOpened(id: string): void {
    const peer = this.#peers.get(id);
    if (peer) {
      peer.isNew = peer.awaitsTurn = false;
      peer.isExpected = true;
      peer.lastDialError = undefined;
      peer.failingSinceMs = undefined;
      peer.absence.answered();
      peer.retry.stop();
    } else if (!this.#strays.has(id)) {
      const timer = this.#context.clock.after(REFUTATION_GRACE_MS, () => this.#links.close(id));
      this.#strays.set(id, timer);
    }
  }

  linkClosed(id: string): void {
    this.#forgetStray(id);
    const peer = this.#peers.get(id);
    if (peer?.isExpected) peer.retry.hurry();
    else peer?.retry.start();
  }

  /** Forgets every member, and leaves the links as they are. */
  clear(): void {
    for (const { retry } of this.#peers.values()) retry.stop();
    for (const timer of this.#strays.values()) timer.cancel();
    this.#peers.clear();
    this.#strays.clear();
  }

  /** With no turn free it waits, and the end of another first dial starts it. */
  async #dialInTurn(id: string, peer: Peer): Promise<void> {
    peer.awaitsTurn = this.#firstDials === MAX_FIRST_DIALS;
    if (peer.awaitsTurn) return peer.retry.stop();
    this.#firstDials++;
    await this.#dial(id, peer);
    this.#firstDials--;
    this.dialWaiting();
  }

  async #dial(id: string, peer: Peer): Promise<void> {
    const { address, absence } = peer;
    absence.dialling();
    let isAbsent: boolean;
    let isVacant: boolean;
    try {
      isAbsent = isVacant = (await this.#links.handshakes.dial(address, { to: id })) !== id;
      absence.answered();
    } catch (error) {
      if (!this.#links.has(id)) {
        peer.lastDialError = { code: codeOf(error), message: messageOf(error) };
        peer.failingSinceMs ??= this.#context.clock.monotonic();
      }
      absence.failed(address, error, this.#context.waitsForSeeds);
      isAbsent = absence.isProved;
      isVacant = VACANCY_CODES.has(codeOf(error));
      if (['LEFT', 'CLOSING'].includes(codeOf(error))) peer.isExpected = false;
      const fields = { member: id, address, code: codeOf(error), reason: messageOf(error) };
      this.#context.log.debug?.(fields, 'cannot link to a member');
    }
    const isLinked = this.#links.has(id);
    this.#events.tried(id, isAbsent && !isLinked);
    if (isVacant && !isLinked && peer.isExpected && this.#peers.get(id) === peer) {
      peer.isExpected = false;
      this.#events.refused(id);
    }
  }

  #forgetStray(id: string): void {
    this.#strays.get(id)?.cancel();
    this.#strays.delete(id);
  }
}
