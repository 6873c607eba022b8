import { takesMarkers } from '../replica/collection-id.js';
import type { StoredRecord } from '../replica/records.js';
import type { Replica } from '../replica/replica.js';
import type { ControlFrame } from '../replication/frames.js';
import type { RemotePeer } from '../replication/peer-protocol.js';

export type Dot = Pick<StoredRecord, 'replica' | 'counter' | 'collection' | 'key'>;

/** The `ttl` that a set was opened with here, if it was. */
export type TtlOf = (collection: string) => number | undefined;

export type Verdict = Pick<ControlFrame<'taken'>, 'isIssuer' | 'isWon'>;

/** Where a member keeps its claim, and with it the removals that it has granted. */
export interface Disk {
  readonly isFailing: boolean;
  changed(): void;
  whenSynced(callback: (error?: unknown) => void): void;
}

/**
 * Decides who may take the documents of this member's replica, and of those that it has taken over.
 * A replica has at most one issuer at any time, and that is all that "at most once" rests on.
 * With a disk, the issuer is that disk: a restart goes on where the last run ended, however it did.
 */
export class Issuer {
  readonly #replica: Replica;
  readonly #peers: () => Iterable<RemotePeer>;
  readonly #ttlOf: TtlOf;
  /** What each leaver that is still connected has handed over. It may yet write under one of those. */
  readonly #handedOver = new Map<RemotePeer, readonly string[]>();
  readonly #disk: Disk | undefined;
  /** The replicas that its disk claimed. A peer announces one of them only if that disk was cloned. */
  #reclaimed = new Set<string>();
  /** The peers that have announced one of `#reclaimed`. */
  readonly #clones = new Set<RemotePeer>();
  #replicaIds: Set<string>;
  #unstoredWins = 0;
  #isAnnouncementDue = false;
  #isAnswering = true;
  #isLeaving = false;

  constructor(
    replica: Replica,
    peers: () => Iterable<RemotePeer>,
    ttlOf: TtlOf,
    disk: Disk | undefined,
  ) {
    this.#disk = disk;
    this.#replica = replica;
    this.#peers = peers;
    this.#ttlOf = ttlOf;
    this.#replicaIds = new Set([replica.id]);
  }

  get count(): number {
    return this.#replicaIds.size;
  }

  answersFor(replica: string): boolean {
    // A win that could not be stored would spend the entry, and give it to nobody.
    if (this.#disk && (this.#disk.isFailing || this.#replica.isClosed)) return false;
    if (this.#clones.size > 0 && this.#reclaimed.has(replica)) return false;
    return this.#isAnswering && this.#replicaIds.has(replica);
  }

  /** Removes the document if it is still there, so that only one caller can win it. */
  decide({ replica, counter, collection, key }: Dot): Verdict {
    // A successor may not yet have what a leaver wrote while it was leaving.
    if (!this.answersFor(replica) || !this.#replica.dots.knows(replica, counter)) {
      return { isIssuer: false, isWon: false };
    }
    const isWon =
      takesMarkers(collection) &&
      this.#replica
        .siblings(collection, key)
        .some((held) => held.replica === replica && held.counter === counter);
    // Not by `markIfHeld`: an issuer with no successor and no disk still answers once it takes no more writes.
    if (isWon) this.#replica.mark(collection, key, this.#ttlOf(collection));
    return { isIssuer: true, isWon };
  }

  /** Tells the winner once no crash can undo the removal, or never if the disk fails. */
  grant(tellWinner: () => void): void {
    this.#unstoredWins++;
    this.whenSynced((error) => {
      this.#unstoredWins--;
      if (!error) tellWinner();
      if (this.#isAnnouncementDue) this.#announce();
    });
  }

  get hasUnstoredWins(): boolean {
    return this.#unstoredWins > 0;
  }

  /** Calls back once the claim and the wins so far are on the disk for good, or at once with no disk. */
  whenSynced(callback: (error?: unknown) => void): void {
    if (this.#disk) this.#disk.whenSynced(callback);
    else callback();
  }

  /** What the disk is to hold. */
  claim(): string[] {
    return [...this.#replicaIds].filter((id) => this.#replica.dots.holdsRecordsOf(id));
  }

  /** Takes up the claim that the disk held. */
  reclaim(replicas: readonly string[]): void {
    this.#reclaimed = new Set(replicas);
    this.#replicaIds = new Set([...this.#replicaIds, ...replicas]);
  }

  /** Notes what a peer has announced, and returns whether that shows one of the two to be a clone. */
  contest(peer: RemotePeer, replicas: readonly string[]): boolean {
    if (replicas.some((id) => this.#reclaimed.has(id))) this.#clones.add(peer);
    else this.#clones.delete(peer);
    return this.#clones.has(peer);
  }

  /** Gives up for good what it had from its disk. */
  disclaim(): void {
    for (const id of this.#reclaimed) this.#replicaIds.delete(id);
    this.#reclaimed.clear();
    this.#clones.clear();
    this.adopt([]);
  }

  announceTo(peer: RemotePeer): void {
    peer.send({ type: 'issuerOf', replicas: this.#isAnswering ? [...this.#replicaIds] : [] });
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
    this.#clones.delete(peer);
  }

  /** Only for replicas that can have no other issuer: see `takeOver`. */
  adopt(replicas: readonly string[]): void {
    this.#replicaIds = new Set([...this.#worthKeeping(), ...replicas]);
    this.#disk?.changed();
    this.#announce();
  }

  refuseHandOvers(): void {
    this.#isLeaving = true;
  }

  stopAnswering(): void {
    this.refuseHandOvers();
    // What it shares with a clone stays with that one, and must not pass to a third.
    if (this.#clones.size > 0) this.disclaim();
    this.#isAnswering = false;
    this.#announce();
  }

  /** When no successor was found, it is still the only issuer, and may as well answer until it goes. */
  answerAgain(): void {
    this.#isAnswering = true;
    this.#announce();
  }

  /** Gives the replicas up. They come back only through `adopt`, after a clear refusal. */
  release(): string[] {
    const replicas = this.#worthKeeping();
    this.#replicaIds.clear();
    this.#reclaimed.clear();
    this.#disk?.changed();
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

  /** A replica with no record left needs no issuer, unless a member is still writing under it. */
  #worthKeeping(): string[] {
    const writing = new Set([this.#replica.id, ...[...this.#handedOver.values()].flat()]);
    return [...this.#replicaIds].filter(
      (id) => writing.has(id) || this.#replica.dots.holdsRecordsOf(id),
    );
  }

  #announce(): void {
    // Once we announce a stop, peers count unanswered takes as lost. So all wins are sent first.
    this.#isAnnouncementDue = !this.#isAnswering && this.hasUnstoredWins;
    if (this.#isAnnouncementDue) return;
    for (const peer of this.#peers()) this.announceTo(peer);
  }
}
