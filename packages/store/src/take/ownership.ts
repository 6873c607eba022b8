import { kindOf } from '../replica/collection-id.js';
import type { Replica, StoredRecord } from '../replica/replica.js';
import type { ControlFrame } from '../replication/frames.js';
import type { Correspondent } from '../replication/peer-protocol.js';

export type Dot = Pick<StoredRecord, 'replica' | 'counter' | 'collection' | 'key'>;

export type Verdict = Pick<ControlFrame<'taken'>, 'isOwner' | 'isWon'>;

/**
 * The replicas whose documents this member decides on: its own, and those that it has inherited.
 * A replica has at most one owner at any time, and that is all that "at most once" rests on.
 */
export class Ownership {
  readonly #replica: Replica;
  readonly #peers: () => Iterable<Correspondent>;
  readonly #remove: (collection: string, key: string) => void;
  /** What each leaver that is still connected has bequeathed. It may yet write under one of those. */
  readonly #bequests = new Map<Correspondent, readonly string[]>();
  #owned: Set<string>;
  #isAnswering = true;
  #isLeaving = false;

  constructor(
    replica: Replica,
    peers: () => Iterable<Correspondent>,
    remove: (collection: string, key: string) => void,
  ) {
    this.#replica = replica;
    this.#peers = peers;
    this.#remove = remove;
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
    // An heir may not yet have what a leaver wrote while it was leaving.
    if (!this.answersFor(replica) || !this.#replica.core.knows(replica, counter)) {
      return { isOwner: false, isWon: false };
    }
    const isWon =
      kindOf(collection) === 'set' &&
      this.#replica
        .siblings(collection, key)
        .some((held) => held.replica === replica && held.counter === counter);
    if (isWon) this.#remove(collection, key);
    return { isOwner: true, isWon };
  }

  announceTo(peer: Correspondent): void {
    peer.send({ type: 'owns', replicas: this.#isAnswering ? [...this.#owned] : [] });
  }

  /** Returns false if this member is leaving itself, and then takes nothing on. */
  inherit(leaver: Correspondent, replicas: readonly string[]): boolean {
    if (this.#isLeaving) return false;
    this.#bequests.set(leaver, replicas);
    this.adopt(replicas);
    return true;
  }

  peerClosed(peer: Correspondent): void {
    this.#bequests.delete(peer);
  }

  /** Only for replicas that nobody else can own: see `inherit`. */
  adopt(replicas: readonly string[]): void {
    this.#owned = new Set([...this.#worthKeeping(), ...replicas]);
    this.#announce();
  }

  stopAnswering(): void {
    this.#isLeaving = true;
    this.#isAnswering = false;
    this.#announce();
  }

  /** When no heir was found, it is still the only owner, and may as well answer until it goes. */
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

  /** The old replica may have an heir now, so later writes need one of their own. */
  resume(): void {
    this.#replica.renew();
    this.#isLeaving = false;
    this.#isAnswering = true;
    this.adopt([this.#replica.id]);
  }

  /** A replica with no record left has nothing to decide on, unless it is still writing. */
  #worthKeeping(): string[] {
    const writing = new Set([this.#replica.id, ...[...this.#bequests.values()].flat()]);
    return [...this.#owned].filter(
      (id) => writing.has(id) || this.#replica.core.holdsRecordsOf(id),
    );
  }

  #announce(): void {
    for (const peer of this.#peers()) this.announceTo(peer);
  }
}
