import { setMaxListeners } from 'node:events';
import type { Seats } from '@uncorded/raft';
import { isQuorum, votersOf } from '@uncorded/raft/internal';
import type { Store } from '@uncorded/store';
import type { Clock } from '@uncorded/transport';
import type { Membership } from '../membership/membership.js';
import type { FrameOf } from '../wire/frames.js';
import type { Peer, Peers } from '../wire/peers.js';

/** How soon a voter is asked again if it could not answer, or named other seats than the rest. */
const RETRY_MS = 20;

const areSame = (a: Seats | undefined, b: Seats) => a?.index === b.index && a.term === b.term;

/**
 * Makes local data reach a majority of the voters, or takes it in from one. Any two majorities share
 * a voter, so the second shows whatever the first has covered.
 *
 * That must hold while seats change. So each voter names the seats in its log, and only a quorum of
 * those same seats counts. A writer has them named after its data is there, and a reader before it
 * takes theirs. Joint seats end only once most new voters have read under them.
 */
export class Majority {
  readonly #self: string;
  readonly #clock: Clock;
  readonly #store: Store;
  readonly #peers: Peers;
  readonly #membership: Membership;
  readonly #questions = new Map<number, { peer: Peer; answer(seats: Seats | undefined): void }>();
  #serial = 0;

  constructor(self: string, clock: Clock, store: Store, peers: Peers, membership: Membership) {
    this.#self = self;
    this.#clock = clock;
    this.#store = store;
    this.#peers = peers;
    this.#membership = membership;
  }

  /** Resolves with how many other members have confirmed. */
  write(signal: AbortSignal): Promise<number> {
    return this.#gather(signal, async (member) => {
      if (member !== this.#self) await this.#store.confirmWith(member, signal);
      return this.#ask(member, true, signal);
    });
  }

  /** With `only`, a voter counts once it names those seats, and no others. */
  read(signal: AbortSignal, only?: Seats): Promise<number> {
    return this.#gather(signal, async (member) => {
      const seats = await this.#ask(member, false, signal);
      if (only && !areSame(seats, only)) return undefined;
      if (seats && member !== this.#self) await this.#store.catchUpWith(member, signal);
      return seats;
    });
  }

  onQuestion(peer: Peer, { group, serial, syncsDisk }: FrameOf<'askSeats'>): void {
    void this.#ownSeats(group, syncsDisk).then((seats) =>
      peer.send({ type: 'seats', serial, seats }),
    );
  }

  onAnswer(peer: Peer, { serial, seats }: FrameOf<'seats'>): void {
    const question = this.#questions.get(serial);
    if (question?.peer === peer) question.answer(seats);
  }

  peerClosed(closed: Peer): void {
    for (const { peer, answer } of this.#questions.values()) if (peer === closed) answer(undefined);
  }

  /** Runs `exchange` with each voter, until a quorum of some seats has named exactly those. */
  #gather(signal: AbortSignal, exchange: (member: string) => Promise<Seats | undefined>) {
    return new Promise<number>((resolve) => {
      // There is one for each voter, and joint seats may have more than Node expects.
      setMaxListeners(0, signal);
      const named = new Map<string, Seats>();
      const asking = new Set<string>();
      const ask = async (voterId: string, member: string) => {
        const { group } = this.#membership;
        asking.add(voterId);
        const seats = await exchange(member).catch(() => undefined);
        asking.delete(voterId);
        if (!seats || signal.aborted || group !== this.#membership.group) return;
        named.set(voterId, seats);
        if (!isQuorum(seats, (id) => areSame(named.get(id), seats))) return;
        resolve(named.size - Number(named.has(this.#membership.voterId)));
      };
      const askAll = () => {
        const { roster, holder } = this.#membership;
        const known = roster
          ? [roster.seats, holder?.raft.seats ?? roster.seats, ...named.values()]
          : [];
        // Our own seats count too: they may have changed since the only voter that is left answered.
        const areAlike = known.every((it) => areSame(known[0], it));
        for (const voterId of new Set(known.flatMap(votersOf))) {
          const member = roster!.byVoterId(voterId)?.id;
          if (member && !asking.has(voterId) && !(areAlike && named.has(voterId)))
            void ask(voterId, member);
        }
        timer = this.#clock.after(RETRY_MS, askAll);
      };
      let timer: { cancel(): void };
      signal.addEventListener('abort', () => timer.cancel());
      askAll();
    });
  }

  #ask(member: string, syncsDisk: boolean, signal: AbortSignal): Promise<Seats | undefined> {
    const group = this.#membership.group?.id ?? '';
    if (member === this.#self) return this.#ownSeats(group, syncsDisk);
    const peer = this.#peers.get(member);
    const serial = this.#serial++;
    return new Promise((resolve) => {
      const answer = (seats?: Seats) => {
        this.#questions.delete(serial);
        signal.removeEventListener('abort', abort);
        resolve(seats);
      };
      const abort = () => answer();
      if (signal.aborted || !peer?.send({ type: 'askSeats', group, serial, syncsDisk }))
        return answer();
      this.#questions.set(serial, { peer, answer });
      signal.addEventListener('abort', abort);
    });
  }

  async #ownSeats(group: string, syncsDisk: boolean): Promise<Seats | undefined> {
    try {
      if (syncsDisk) await this.#store.syncStorage();
    } catch {
      return undefined;
    }
    const { holder, group: own } = this.#membership;
    return own?.id === group && holder?.isWorking ? holder.raft.seats : undefined;
  }
}
