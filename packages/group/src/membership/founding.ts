import type { Clock, Random } from '@uncorded/transport';
import type { FrameOf, Status } from '../wire/frames.js';
import type { Peer, Peers } from '../wire/peers.js';
import type { Participant } from './roster.js';
import type { Spread } from './spread.js';
import { randomId } from './voter-id.js';

const ATTEMPT_MS = 1000;
/** Longer, so that word of a founding comes before its consents lapse. */
const CONSENT_MS = 3 * ATTEMPT_MS;

export interface FoundingOptions {
  readonly clock: Clock;
  readonly random: Random;
  readonly peers: Peers;
  /** This member first. */
  participants(): Participant[];
  /** It has heard from every seed and live peer, and none of them has or remembers a group. */
  isUnopposed(): boolean;
  spread(): Spread;
  found(founders: Participant[]): void;
}

/** Makes sure that members which start together found one group: each consents to one founder at a time. */
export class Founding {
  readonly #options: FoundingOptions;
  #attempt: { id: string; endsAtMs: number; consents: Set<string> } | undefined;
  #consent: { founder: string; endsAtMs: number } | undefined;

  constructor(options: FoundingOptions) {
    this.#options = options;
  }

  /** To be called at each tick, and when a status changes. */
  advance(): void {
    const { clock, random, peers, participants, isUnopposed, found } = this.#options;
    const nowMs = clock.monotonic();
    const [self, ...others] = participants() as [Participant, ...Participant[]];
    const isEligible = ({ isReady, isClosing, voters }: Status) =>
      isReady && !isClosing && voters === self.status.voters;
    // Copies of one data folder share a voter's id, and seats take no id twice.
    const isUnique = ({ status }: Participant) =>
      [self, ...others].filter((it) => it.status.voterId === status.voterId).length === 1;
    const eligible = others.filter((it) => isEligible(it.status) && isUnique(it));
    const isFounder =
      isEligible(self.status) &&
      eligible.length + 1 >= self.status.voters &&
      eligible.every(({ id }) => self.id < id) &&
      (this.#consent?.endsAtMs ?? 0) <= nowMs &&
      isUnopposed();
    if (!isFounder) {
      this.#withdraw();
      return;
    }
    if (!this.#attempt || this.#attempt.endsAtMs <= nowMs) {
      this.#attempt = { id: randomId(random), endsAtMs: nowMs + ATTEMPT_MS, consents: new Set() };
    }
    const { id: attempt, consents } = this.#attempt;
    const undecided = peers.all().filter(({ id }) => !consents.has(id));
    for (const peer of undecided) peer.send({ type: 'found', attempt });
    if (undecided.length > 0) return;
    this.#attempt = undefined;
    found([self, ...this.#options.spread().pick(eligible, self.status.voters - 1, [self])]);
  }

  received(peer: Peer, frame: FrameOf<'found' | 'consent' | 'withdraw'>): void {
    if (frame.type === 'found') this.#consider(peer, frame.attempt);
    else if (frame.type === 'withdraw') {
      if (this.#consent?.founder === peer.id) this.#consent = undefined;
    } else if (frame.attempt === this.#attempt?.id) {
      const { consents } = this.#attempt;
      consents.add(peer.id);
      if (this.#options.peers.all().every(({ id }) => consents.has(id))) this.advance();
    }
  }

  /** Silence is a no. The founder asks again at each tick. */
  #consider(founder: Peer, attempt: string): void {
    const { clock, participants, isUnopposed } = this.#options;
    const nowMs = clock.monotonic();
    const consent = this.#consent;
    if (consent && consent.founder !== founder.id && consent.endsAtMs > nowMs) return;
    if (!isUnopposed() || (this.#attempt && participants()[0]!.id < founder.id)) return;
    this.#withdraw();
    this.#consent = { founder: founder.id, endsAtMs: nowMs + CONSENT_MS };
    founder.send({ type: 'consent', attempt });
  }

  #withdraw(): void {
    if (!this.#attempt) return;
    this.#attempt = undefined;
    for (const peer of this.#options.peers.all()) peer.send({ type: 'withdraw' });
  }
}
