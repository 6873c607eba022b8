import type { Timer } from '@uncorded/transport';
import type { Carrier } from './carrier.js';
import type { Context } from './context.js';
import { isLive, type MemberRecord, verdictOn } from './member.js';
import type { Entry } from './member-table.js';
import type { Membership } from './membership.js';
import type { Outbox } from './outbox.js';
import { PendingProbe } from './probe.js';

/** Probes count up to this and start again. The numbers above it belong to the pings of a join. */
export const PROBE_SEQUENCES = 2 ** 16;
/** About this many members check a suspicion that they hear of, whatever the size of the cluster. */
const CONFIRMERS = 4;

export interface ProberObserver {
  round(): void;
  fellBack(id: string): void;
}

/** Chooses whom to probe, and draws the conclusion from each probe. */
export class Prober {
  readonly #context: Context;
  readonly #membership: Membership;
  readonly #outbox: Outbox;
  readonly #carrier: Carrier;
  readonly #observer: ProberObserver;
  /** At most one for each member. */
  readonly #pending = new Map<string, PendingProbe>();
  #toConfirm: Entry | undefined;
  #timer: Timer | undefined;
  #sequence = 0;
  #roundsSinceProbe = 0;

  constructor(
    context: Context,
    membership: Membership,
    outbox: Outbox,
    carrier: Carrier,
    observer: ProberObserver,
  ) {
    this.#context = context;
    this.#membership = membership;
    this.#outbox = outbox;
    this.#carrier = carrier;
    this.#observer = observer;
  }

  start(): void {
    const { random, tuning } = this.#context;
    // Members that start together should not probe together.
    this.#scheduleRound(random.fraction() * tuning.probeIntervalMs);
  }

  stop(): void {
    this.#timer?.cancel();
    for (const probe of this.#pending.values()) this.#end(probe);
  }

  /** The fast path for a crash. */
  probeUrgently(id: string): void {
    const { table } = this.#membership;
    const entry = table.get(id);
    const pending = this.#pending.get(id);
    if (!entry || entry === table.self || !isLive(entry) || pending?.plan.isUrgent) return;
    if (pending) this.#end(pending);
    this.probe(entry, true);
  }

  /** Left to the shuffled lists, confirmations would take several rounds to come. */
  considerConfirming(entry: Entry): void {
    const { suspicions, table } = this.#membership;
    if (!suspicions.awaitsConfirmation(entry)) return;
    if (this.#context.random.fraction() * table.peers.size < CONFIRMERS) this.#toConfirm = entry;
  }

  probe(member: MemberRecord, isUrgent = false): void {
    if (this.#pending.has(member.id)) return;
    this.#context.counters.probes++;
    const plan = { target: verdictOn(member), sequence: this.#nextSequence(), isUrgent };
    const probe: PendingProbe = new PendingProbe(
      this.#context,
      this.#membership,
      this.#outbox,
      plan,
      () => this.#conclude(probe),
    );
    this.#pending.set(member.id, probe);
  }

  receiveAck(sender: string, sequence: number | undefined, isRelayed: boolean): void {
    const isAside = this.#carrier.isOnSideChannel;
    if (!isRelayed && !isAside) this.#carrier.noteDatagramAck(sender);
    if (!this.#context.format.carriesReceipts) this.#noteWitness(sender, sequence);
    const probe = this.#pending.get(sender);
    if (!probe || (sequence !== undefined && sequence !== probe.plan.sequence)) return;
    if (!probe.isAnsweredAside) this.#context.health.improve();
    if (isAside && !isRelayed) {
      probe.isAnsweredAside = true;
      if (this.#membership.table.get(sender)) this.#carrier.noteBlocked(sender);
    } else if (!(isRelayed && probe.isAnsweredAside)) {
      this.#end(probe);
    }
  }

  receiveReceipt(sender: string, sequence: number): void {
    this.#context.counters.relayReceipts++;
    this.#noteWitness(sender, sequence);
  }

  #noteWitness(relayId: string, sequence: number | undefined): void {
    for (const probe of this.#pending.values()) {
      const isCurrent = sequence === undefined || sequence === probe.plan.sequence;
      if (isCurrent && probe.relayIds.has(relayId)) probe.hasWitness = true;
    }
  }

  #scheduleRound(delayMs: number): void {
    this.#timer?.cancel();
    this.#timer = this.#context.health.after(delayMs, (isLate) => this.#round(isLate));
  }

  #round(isLate: boolean): void {
    const { health, tuning } = this.#context;
    const { suspicions, table } = this.#membership;
    this.#scheduleRound(tuning.probeIntervalMs);
    if (isLate) health.worsen();
    else if (table.peers.size === 0) health.improve();
    this.#observer.round();
    this.#pingAbsentPin();
    if (++this.#roundsSinceProbe < health.slowdown) return;
    this.#roundsSinceProbe = 0;
    const entry = table.peers.draw();
    if (entry) this.probe(entry);
    const suspect = this.#toConfirm;
    this.#toConfirm = undefined;
    if (suspect && suspicions.awaitsConfirmation(suspect)) this.probe(suspect);
  }

  /** One try is enough: silence changes nothing, and an answer brings the member's record. */
  #pingAbsentPin(): void {
    const pin = this.#membership.pins.nextAbsent();
    if (!pin) return;
    this.#outbox.send(pin, {
      probe: { type: 'ping', sequence: this.#nextSequence(), target: pin.id },
      accusation: this.#membership.accusationOf(pin.id),
      bothWays: true,
    });
  }

  #conclude(probe: PendingProbe): void {
    const { counters, format, health, tuning } = this.#context;
    const { target, isUrgent } = probe.plan;
    const membership = this.#membership;
    this.#end(probe);
    if (probe.isAnsweredAside) {
      this.#observer.fellBack(target.id);
      return;
    }
    counters.probesFailed++;
    if (!isLive(target)) return;
    if (format.carriesReceipts && probe.relayIds.size > 0 && !probe.hasWitness) health.worsen();
    if (isUrgent && probe.hasWitness) {
      membership.mergeNews(verdictOn(target, 'dead'));
      return;
    }
    membership.mergeNews({ ...verdictOn(target, 'suspect'), accusers: [membership.table.self.id] });
    if (tuning.lifeguard) this.tellSuspect(target.id);
  }

  /** Gossip might take several hops to reach the one member that can refute it. */
  tellSuspect(id: string): void {
    const accusation = this.#membership.accusationOf(id);
    if (accusation?.status !== 'suspect') return;
    this.#outbox.send(accusation, { accusation, bothWays: true });
  }

  #end(probe: PendingProbe): void {
    probe.cancel();
    this.#pending.delete(probe.plan.target.id);
  }

  #nextSequence(): number {
    this.#sequence = (this.#sequence + 1) % PROBE_SEQUENCES;
    return this.#sequence;
  }
}
