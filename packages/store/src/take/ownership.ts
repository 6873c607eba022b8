import { takesMarkers } from '../replica/collection-id.js';
import type { StoredRecord } from '../replica/records.js';
import type { Replica } from '../replica/replica.js';
import type { ControlFrame } from '../replication/frames.js';
import type { RemotePeer } from '../replication/peer-protocol.js';

export type Dot = Pick<StoredRecord, 'replica' | 'counter' | 'collection' | 'key'>;

/** The `ttl` that a set was opened with here, if it was. */
export type TtlOf = (collection: string) => number | undefined;

export type Verdict = Pick<ControlFrame<'taken'>, 'isOwner' | 'isWon'>;

/**
 * The replicas whose documents this member decides on: its own, and those that it has taken over.
 * A replica has at most one owner at any time, and that is all that "at most once" rests on.
 */
export class Ownership {
  readonly #replica: Replica;
  readonly #peers: () => Iterable<RemotePeer>;
  readonly #ttlOf: TtlOf;
  /** What each leaver that is still connected has handed over. It may yet write under one of those. */
  readonly #handedOver = new Map<RemotePeer, readonly string[]>();
  #owned: Set<string>;
  #isAnswering = true;
  #isLeaving = false;

  constructor(replica: Replica, peers: () => Iterable<RemotePeer>, ttlOf: TtlOf) {
    this.#replica = replica;
    this.#peers = peers;
    this.#ttlOf = ttlOf;
    this.#owned = new Set([replica.id]);
  }

  get count(): number {
    return this.#owned.size;
  }

  answersFor(replica: string): boolean {
    return this.#isAnswering && this.#owned.has(replica);
  }

  /** Removes the document if it is still there, so that only one caller can win it. */
  decide({ replica, counter, collection, key }: Dot): Verdict {
    // A successor may not yet have what a leaver wrote while it was leaving.
    if (!this.answersFor(replica) || !this.#replica.knows(replica, counter)) {
      return { isOwner: false, isWon: false };
    }
    const isWon =
      takesMarkers(collection) &&
      this.#replica
        .siblings(collection, key)
        .some((held) => held.replica === replica && held.counter === counter);
    // Not by `markIfHeld`: an owner with no successor still answers once it takes no more writes.
    if (isWon) this.#replica.mark(collection, key, this.#ttlOf(collection));
    return { isOwner: true, isWon };
  }

  announceTo(peer: RemotePeer): void {
    peer.send({ type: 'owns', replicas: this.#isAnswering ? [...this.#owned] : [] });
  }

  /** Returns false if this member is leaving itself, and then takes nothing on. */
  takeOver(leaver: RemotePeer, replicas: readonly string[]): boolean {
    if (this.#isLeaving) return false;
    this.#handedOver.set(leaver, replicas);
    this.adopt(replicas);
    return true;
  }

  peerClosed(peer: RemotePeer): void {
    this.#handedOver.delete(peer);
  }

  /** Only for replicas that nobody else can own: see `takeOver`. */
  adopt(replicas: readonly string[]): void {
    this.#owned = new Set([...this.#worthKeeping(), ...replicas]);
    this.#announce();
  }

  refuseHandOvers(): void {
    this.#isLeaving = true;
  }

  stopAnswering(): void {
    this.refuseHandOvers();
    this.#isAnswering = false;
    this.#announce();
  }

  /** When no successor was found, it is still the only owner, and may as well answer until it goes. */
  answerAgain(): void {
    this.#isAnswering = true;
    this.#announce();
  }

  /** Gives the replicas up. They come back only through `adopt`, after a clear refusal. */
  release(): string[] {
    const replicas = this.#worthKeeping();
    this.#owned.clear();
    return replicas;
  }

  resume(): void {
    this.#isLeaving = false;
    this.renew();
  }

  /** The old replica may have a successor now, so later writes need one of their own. */
  renew(): void {
    this.#replica.renew();
    this.#isAnswering = true;
    this.adopt([this.#replica.id]);
  }

  /** A replica with no record left has nothing to decide on, unless it is still writing. */
  #worthKeeping(): string[] {
    const writing = new Set([this.#replica.id, ...[...this.#handedOver.values()].flat()]);
    return [...this.#owned].filter((id) => writing.has(id) || this.#replica.holdsRecordsOf(id));
  }

  #announce(): void {
    for (const peer of this.#peers()) this.announceTo(peer);
  }
}
