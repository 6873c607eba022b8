import type { Timer } from '@uncorded/transport';
import type { Context } from './context.js';
import type { MemberRecord } from './member.js';
import type { Membership } from './membership.js';
import type { Outbox } from './outbox.js';

/** Both go through relays, so one lost packet does not make a death. */
const URGENT_TRIES = 2;

export interface ProbePlan {
  /** The member as it was when the probe began: a later incarnation is not to blame. */
  target: MemberRecord;
  sequence: number;
  /** There is evidence of a crash: relays are asked at once, and the wait is short. */
  isUrgent: boolean;
}

/** The tries at one member: directly, then through relays and over the side channel too. */
export class PendingProbe {
  readonly plan: ProbePlan;
  /** An ack came over the side channel. The tries go on, to see if datagrams are answered too. */
  isAnsweredAside = false;
  /** A relay has answered, so the silence is not this member's fault. */
  hasWitness = false;
  readonly relayIds = new Set<string>();
  readonly #context: Context;
  readonly #membership: Membership;
  readonly #outbox: Outbox;
  readonly #onTimeout: () => void;
  readonly #tryMs: number;
  readonly #deadlineMs: number;
  #timer: Timer | undefined;
  #tries = 0;
  #isExtended = false;

  constructor(
    context: Context,
    membership: Membership,
    outbox: Outbox,
    plan: ProbePlan,
    onTimeout: () => void,
  ) {
    this.plan = plan;
    this.#context = context;
    this.#membership = membership;
    this.#outbox = outbox;
    this.#onTimeout = onTimeout;
    const { clock, health, tuning } = context;
    this.#tryMs = tuning.probeTimeoutMs * health.slowdown;
    const totalMs = plan.isUrgent
      ? URGENT_TRIES * this.#tryMs
      : tuning.probeIntervalMs * health.slowdown;
    this.#deadlineMs = clock.monotonic() + totalMs;
    this.#try(totalMs);
  }

  cancel(): void {
    this.#timer?.cancel();
  }

  #try(remainingMs: number): void {
    const { clock, health, tuning } = this.#context;
    const isLast = remainingMs < 2 * this.#tryMs;
    this.#timer = health.after(isLast ? remainingMs : this.#tryMs, (isLate) => {
      // Plain SWIM goes by the clock. Lifeguard counts only waits, so a stall here uses up no tries.
      const isOver = isLast || (!tuning.lifeguard && clock.monotonic() >= this.#deadlineMs);
      if (!isOver) {
        this.#try(remainingMs - this.#tryMs);
      } else if (isLate && !this.#isExtended) {
        this.#isExtended = true;
        this.#try(this.#tryMs);
      } else {
        this.#onTimeout();
      }
    });
    this.#ping(isLast);
  }

  #ping(isLast: boolean): void {
    const { target, sequence, isUrgent } = this.plan;
    const isDoubted = this.#tries++ > 0 || isUrgent;
    this.#outbox.send(target, {
      probe: { type: 'ping', sequence, target: target.id },
      accusation: this.#context.tuning.lifeguard
        ? this.#membership.accusationOf(target.id)
        : undefined,
      // A member that did not answer the first ping is a poor carrier of news.
      withNews: !isDoubted,
      bothWays: isDoubted && !this.isAnsweredAside,
    });
    if (isDoubted && !this.isAnsweredAside) this.#askRelays(isLast);
  }

  #askRelays(bothWays: boolean): void {
    const { format, tuning } = this.#context;
    const { target, sequence, isUrgent } = this.plan;
    const { self, peers } = this.#membership.table;
    const probe = { type: 'ping', sequence, target: target.id } as const;
    const route = { source: self.address, destination: target.address, forwarded: false };
    const canRelay = ({ id, status }: MemberRecord) => status === 'alive' && id !== target.id;
    for (const relay of peers.pick(tuning.relayCount, canRelay)) {
      this.relayIds.add(relay.id);
      this.#outbox.send(relay, { probe, route, bothWays });
      // With no receipts, an ack of its own shows that the relay answers.
      if (isUrgent && !format.carriesReceipts) {
        this.#outbox.send(relay, { probe: { ...probe, target: relay.id }, bothWays });
      }
    }
  }
}
