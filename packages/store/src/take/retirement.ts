import type { Replica } from '../replica/replica.js';
import type { HandOver, HandOverContext } from './hand-over.js';

export interface RetirementContext extends HandOverContext {
  /** As `syncPeers`, but a peer that has missed nothing confirms in one round trip. */
  askPeers(): number;
}

/**
 * For a member that goes on serving, and may end at any moment with no `close`. It keeps a successor
 * in charge of all its entries, those that it has yet to add included.
 */
export class Retirement {
  readonly #context: RetirementContext;
  readonly #replica: Replica;
  readonly #handOver: HandOver;
  /** Set while it is retiring. A peer must have confirmed `point` before it is asked. */
  #terms: { timeoutMs: number; point: number } | undefined;
  /** It resumes once the search that is under way has ended, since no take may be answered in one. */
  #isResuming = false;

  constructor(context: RetirementContext, replica: Replica, handOver: HandOver) {
    this.#context = context;
    this.#replica = replica;
    this.#handOver = handOver;
  }

  begin(timeoutMs: number): void {
    this.#isResuming = false;
    this.#handOver.forgetRefusals();
    this.#context.issuer.refuseHandOvers();
    this.#terms = { timeoutMs, point: this.#context.askPeers() };
  }

  end(): void {
    this.#terms = undefined;
    this.#isResuming = false;
  }

  resume(): void {
    this.#terms = undefined;
    this.#isResuming = this.#handOver.isPassingOn;
    if (!this.#isResuming) this.#context.issuer.resume();
  }

  /** A peer has confirmed something, has announced its replicas, or has gone. */
  peersChanged(): void {
    const terms = this.#terms;
    if (!terms || this.#handOver.isPassingOn) return;
    const { issuer, takes, peers, askPeers } = this.#context;
    if (issuer.count === 0) {
      if (takes.hasRemoteIssuer(this.#replica.id)) return;
      // Its successor has gone. That replica may have no other issuer, so later entries need a new one.
      issuer.renew();
    }
    // Takes wait during a hand-over, so it begins only once a peer has next to nothing to fetch.
    const isFit = [...peers()].some(
      (peer) => peer.confirmedUpTo >= terms.point && this.#handOver.mayAccept(peer),
    );
    if (!isFit) return;
    void this.#handOver.passOn(terms.timeoutMs).then((outcome) => {
      if (this.#isResuming) this.resume();
      if (this.#terms && outcome === 'kept') this.#terms.point = askPeers();
      this.peersChanged();
    });
  }
}
