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
  /** The point of a comparison that awaits its answer, and has no question behind it yet. */
  #comparedAt = 0;
  #question: { askedAt: number; lastGap: number; syncedUpTo: number } | undefined;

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

  /** A question may follow at once, and so save a round trip if the hashes are equal. */
  comparing(point: number): void {
    this.#comparedAt = point;
  }

  /** The peer answers in order. So a question that followed the comparison covers what that found. */
  compared(point: number, isEqual: boolean): void {
    const question = this.#question;
    this.#comparedAt = 0;
    if (!isEqual || !question || question.askedAt < point) return;
    question.syncedUpTo = Math.max(question.syncedUpTo, point);
  }

  /** Whether asking now may get further towards `wanted`. If so, the caller must ask. */
  beginAsking(wanted: number): boolean {
    if (this.#question || wanted <= this.confirmedUpTo) return false;
    const atBest = Math.max(this.#syncedUpTo, this.#comparedAt);
    if (atBest <= this.#lastGap && atBest <= this.confirmedUpTo) return false;
    const askedAt = this.#sequence.next();
    this.#question = { askedAt, lastGap: this.#lastGap, syncedUpTo: this.#syncedUpTo };
    this.#comparedAt = 0;
    return true;
  }

  answered(): void {
    const { askedAt, lastGap, syncedUpTo } = this.#question!;
    const isUnbroken = syncedUpTo > lastGap && this.#lastLoss < askedAt;
    this.#question = undefined;
    this.confirmedUpTo = Math.max(this.confirmedUpTo, isUnbroken ? askedAt : syncedUpTo);
    this.#sequence.shared(this.confirmedUpTo);
  }
}
