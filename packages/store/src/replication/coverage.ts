/** Numbers events in the order that they happen. */
export class Sequence {
  /** The point up to which somebody is waiting for peers to confirm. */
  wanted = 0;
  #last = 0;
  #changedAfter = -1;
  #sharedUpTo = 0;

  /** Some local change is not known to have reached any peer. */
  get hasUnsharedChanges(): boolean {
    return this.#changedAfter >= this.#sharedUpTo;
  }

  next(): number {
    return ++this.#last;
  }

  changed(): void {
    this.#changedAfter = this.#last;
  }

  /** A peer holds every change that was made before this point. */
  shared(point: number): void {
    this.#sharedUpTo = Math.max(this.#sharedUpTo, point);
  }
}

/**
 * Tracks how much of this member's history one peer is known to hold, as a point in a sequence.
 *
 * A channel is ordered, so a peer that confirms has applied every frame before the question. That
 * covers all earlier changes only if none went missing. After a gap, such as a dropped queue or the
 * time before the channel opened, it takes a repair or a pair of equal hashes to cover them again.
 */
export class Coverage {
  /** The peer has applied and stored every change made before this point. */
  confirmedUpTo = 0;
  readonly #sequence: Sequence;
  /** The whole state as of this point is with the peer, or on its way ahead of any later frame. */
  #syncedUpTo = 0;
  #lastGap: number;
  #lastLoss = 0;
  #question: { askedAt: number; covers: number; syncedUpTo: number } | undefined;

  constructor(sequence: Sequence) {
    this.#sequence = sequence;
    this.#lastGap = sequence.next();
  }

  /** The peer has yet to be sent this member's whole state for the first time. */
  get isFilling(): boolean {
    return this.#syncedUpTo === 0;
  }

  get isAsking(): boolean {
    return this.#question !== undefined;
  }

  /** Pushes were dropped, perhaps some ahead of the question that is waiting for its answer. */
  lost(): void {
    this.#lastGap = this.#lastLoss = this.#sequence.next();
  }

  /** From here on, nothing counts as covered until the peer holds all that this member does. */
  needsSync(point: number): void {
    this.#lastGap = Math.max(this.#lastGap, point);
  }

  synced(point: number): void {
    this.#syncedUpTo = Math.max(this.#syncedUpTo, point);
  }

  /** Whether asking now would get further towards `wanted`. If so, the caller must ask. */
  beginAsking(wanted: number): boolean {
    if (this.#question || wanted <= this.confirmedUpTo) return false;
    const askedAt = this.#sequence.next();
    const covers = this.#syncedUpTo > this.#lastGap ? askedAt : this.#syncedUpTo;
    if (covers <= this.confirmedUpTo) return false;
    this.#question = { askedAt, covers, syncedUpTo: this.#syncedUpTo };
    return true;
  }

  answered(): void {
    const { askedAt, covers, syncedUpTo } = this.#question!;
    this.#question = undefined;
    this.confirmedUpTo = Math.max(
      this.confirmedUpTo,
      this.#lastLoss > askedAt ? syncedUpTo : covers,
    );
    this.#sequence.shared(this.confirmedUpTo);
  }
}
