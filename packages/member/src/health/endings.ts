/** Tells whether another member's process is gone. */
export interface ProcessWitness {
  /** Describes this process to the witnesses of other members. */
  readonly self: string;
  /** True only with proof, which it can have only of a process on the same machine. */
  hasEnded(process: string): boolean;
}

type EndingListener = (id: string, isFirstHand: boolean) => void;

interface Evidence {
  process?: string | undefined;
  isRetiring?: boolean | undefined;
  isLinked?: boolean;
  /** Its link closed, and the redial was refused. A firewall may do that too. */
  isRefusing?: boolean;
  isDead?: boolean;
  /** When it was found dead, a third member was within reach, and had not reached it either. */
  hasWitness?: boolean;
  hasEnded?: boolean | undefined;
}

/** Tells the members that have ended from those that are only out of reach, and may still serve. */
export class Endings {
  readonly #witness: ProcessWitness | undefined;
  readonly #onEnded: EndingListener;
  readonly #byId = new Map<string, Evidence>();

  constructor(witness: ProcessWitness | undefined, onEnded: EndingListener) {
    this.#witness = witness;
    this.#onEnded = onEnded;
  }

  hasEnded(id: string): boolean {
    return this.#byId.get(id)?.hasEnded ?? false;
  }

  isRetiring(id: string): boolean {
    return this.#byId.get(id)?.isRetiring ?? false;
  }

  /** Weighs what is known of it again. */
  review(id: string): void {
    const evidence = this.#byId.get(id);
    if (!evidence || evidence.isLinked || evidence.hasEnded) return;
    const { process, isRetiring, isRefusing, isDead, hasWitness } = evidence;
    evidence.hasEnded =
      (isRetiring && (isRefusing || isDead)) ||
      (isRefusing && hasWitness) ||
      (process !== undefined && this.#witness?.hasEnded(process));
    if (evidence.hasEnded) this.#onEnded(id, true);
  }

  list(): string[] {
    return [...this.#byId.keys()].filter((id) => this.hasEnded(id));
  }

  linkOpened(id: string): void {
    this.#byId.set(id, { isLinked: true });
  }

  linkClosed(id: string): void {
    this.#of(id).isLinked = false;
    this.review(id);
  }

  /** What a linked member says of itself. */
  stated(id: string, { process, isRetiring }: Pick<Evidence, 'process' | 'isRetiring'>): void {
    Object.assign(this.#of(id), { process, isRetiring });
  }

  refused(id: string): void {
    this.#of(id).isRefusing = true;
    this.review(id);
  }

  died(id: string, hasWitness: boolean): void {
    Object.assign(this.#of(id), { isDead: true, hasWitness });
    this.review(id);
  }

  /** It was taken for dead, and has refuted that. */
  returned(id: string): void {
    const evidence = this.#byId.get(id);
    if (evidence?.isDead) {
      evidence.isDead = evidence.isRefusing = evidence.hasWitness = evidence.hasEnded = false;
    }
  }

  /** A peer's word. What this member sees at first hand stands. */
  heardOf(id: string): void {
    const evidence = this.#of(id);
    if (evidence.isLinked || evidence.hasEnded) return;
    evidence.hasEnded = true;
    this.#onEnded(id, false);
  }

  keepOnly(isKnown: (id: string) => boolean): void {
    for (const [id, { isLinked }] of this.#byId) {
      if (!isLinked && !isKnown(id)) this.#byId.delete(id);
    }
  }

  #of(id: string): Evidence {
    const evidence = this.#byId.get(id) ?? {};
    this.#byId.set(id, evidence);
    return evidence;
  }
}
