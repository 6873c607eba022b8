import type { Timer } from '@uncorded/transport';
import type { Context } from './context.js';
import { type MemberRecord, verdictOn } from './member.js';
import type { Membership } from './membership.js';
import type { Outbox } from './outbox.js';

/** Probes count up to this and start again. The numbers above it belong to knocks. */
export const PROBE_SEQUENCES = 2 ** 16;

interface PendingProbe {
  /** The member as it was when the probe began: a later incarnation is not to blame. */
  target: MemberRecord;
  sequence: number;
}

/** Probes one member in each round: directly, and then through relays too. */
export class Prober {
  readonly #context: Context;
  readonly #membership: Membership;
  readonly #outbox: Outbox;
  readonly #onRound: () => void;
  #pending: PendingProbe | undefined;
  #timer: Timer | undefined;
  #sequence = 0;

  constructor(context: Context, membership: Membership, outbox: Outbox, onRound: () => void) {
    this.#context = context;
    this.#membership = membership;
    this.#outbox = outbox;
    this.#onRound = onRound;
  }

  start(): void {
    const { clock, random, tuning } = this.#context;
    // Members that start together should not probe together.
    this.#timer = clock.after(random.fraction() * tuning.probeIntervalMs, () => this.#round());
  }

  stop(): void {
    this.#timer?.cancel();
    this.#pending = undefined;
  }

  receiveAck(sender: string, sequence: number | undefined): void {
    const pending = this.#pending;
    if (pending?.target.id !== sender) return;
    if (sequence === undefined || sequence === pending.sequence) this.#pending = undefined;
  }

  receiveReceipt(sequence: number): void {
    if (sequence === this.#sequence) this.#context.counters.relayReceipts++;
  }

  #round(): void {
    const { counters, tuning } = this.#context;
    if (this.#pending) {
      counters.probesFailed++;
      this.#membership.mergeNews(verdictOn(this.#pending.target, 'suspect'));
      this.#pending = undefined;
    }
    this.#onRound();
    const entry = this.#membership.table.peers.draw();
    if (entry) {
      counters.probes++;
      this.#sequence = (this.#sequence + 1) % PROBE_SEQUENCES;
      this.#pending = { target: verdictOn(entry), sequence: this.#sequence };
      this.#ping(this.#pending, 0);
    }
    this.#wait(tuning.probeIntervalMs);
  }

  /** Each wait begins when the last has ended, so a stall here does not use up the target's tries. */
  #wait(remainingMs: number): void {
    const { clock, tuning } = this.#context;
    const { probeTimeoutMs } = tuning;
    if (!this.#pending || remainingMs < 2 * probeTimeoutMs) {
      this.#timer = clock.after(remainingMs, () => this.#round());
      return;
    }
    this.#timer = clock.after(probeTimeoutMs, () => {
      if (this.#pending) this.#ping(this.#pending, tuning.relayCount);
      this.#wait(remainingMs - probeTimeoutMs);
    });
  }

  #ping({ target, sequence }: PendingProbe, relayCount: number): void {
    const { self, peers } = this.#membership.table;
    const probe = { type: 'ping', sequence, target: target.id } as const;
    // A member that did not answer the first ping is a poor carrier of news.
    this.#outbox.send(target.address, { probe, withNews: relayCount === 0 });
    if (relayCount === 0) return;
    const route = { source: self.address, destination: target.address, forwarded: false };
    const relays = peers.pick(
      relayCount,
      (peer) => peer.status === 'alive' && peer.id !== target.id,
    );
    for (const relay of relays) this.#outbox.send(relay.address, { probe, route });
  }
}
