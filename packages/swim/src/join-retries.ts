import { Backoff } from '@uncorded/transport/internal';
import type { Context } from './context.js';
import { isLive, type Member } from './member.js';
import type { Membership } from './membership.js';
import type { Outbox } from './outbox.js';
import { PROBE_SEQUENCES } from './prober.js';

export const MAX_SEEDS = 1024;
/** One answer heals a split, so a few addresses are enough, however many members died. */
const MAX_DEAD_ADDRESSES = 8;
const MAX_CHECKS_PER_ROUND = 32;
const MAX_PINGS_PER_ROUND = 2;

interface Target {
  address: string;
  /** Tells its acks apart, since a seed that was given by name answers from another address. */
  sequence: number;
  /** The member that was last seen there. */
  memberId: string | undefined;
  readonly backoff: Backoff;
  dueAtMs: number;
  expiresAtMs: number;
}

/** Pings seeds and lately dead addresses, for whoever is there, so that a split heals. */
export class JoinRetries {
  readonly #context: Context;
  readonly #membership: Membership;
  readonly #outbox: Outbox;
  /** In the order in which they are next checked. */
  readonly #bySequence = new Map<number, Target>();
  readonly #seeds = new Map<string, Target>();
  readonly #dead = new Map<string, Target>();
  #nextSequence = PROBE_SEQUENCES;

  constructor(context: Context, membership: Membership, outbox: Outbox) {
    this.#context = context;
    this.#membership = membership;
    this.#outbox = outbox;
  }

  get size(): number {
    return this.#bySequence.size;
  }

  /** Pings it now, with this member's record, and keeps the address for good. */
  pingSeed(address: string): void {
    const target =
      this.#seeds.get(address) ?? this.#createTarget(address, Number.POSITIVE_INFINITY);
    this.#remove(this.#dead.get(address));
    this.#seeds.delete(address);
    this.#seeds.set(address, target);
    if (this.#seeds.size > MAX_SEEDS) this.#remove(this.#seeds.values().next().value);
    this.#outbox.send(
      { address },
      {
        probe: { type: 'ping', sequence: target.sequence },
        withSelf: true,
      },
    );
  }

  addDead({ id, address }: Member): void {
    const { clock, random, tuning } = this.#context;
    if (this.#seeds.has(address)) return;
    this.#remove(this.#dead.get(address));
    if (this.#dead.size === MAX_DEAD_ADDRESSES) {
      // At random, so that the members keep different addresses between them.
      this.#remove([...this.#dead.values()][Math.floor(random.fraction() * this.#dead.size)]);
    }
    const target = this.#createTarget(
      address,
      clock.monotonic() + tuning.forgetAfterMs + tuning.rememberForMs,
    );
    target.memberId = id;
    this.#dead.set(address, target);
  }

  /** Gives the address that was pinged, if the ack answers one of these pings. */
  receiveAck(sender: string, sequence: number | undefined, from: string): string | undefined {
    const target =
      sequence === undefined
        ? (this.#seeds.get(from) ?? this.#dead.get(from))
        : this.#bySequence.get(sequence);
    if (target) target.memberId = sender;
    return target?.address;
  }

  round(): void {
    const nowMs = this.#context.clock.monotonic();
    let checks = Math.min(this.size, MAX_CHECKS_PER_ROUND);
    let pings = MAX_PINGS_PER_ROUND;
    for (const target of this.#bySequence.values()) {
      if (checks-- === 0 || pings === 0) return;
      this.#bySequence.delete(target.sequence);
      this.#bySequence.set(target.sequence, target);
      if (this.#hasLivePeer(target)) {
        target.backoff.reset();
        if (this.#dead.has(target.address)) this.#remove(target);
      } else if (nowMs >= target.expiresAtMs) {
        this.#remove(target);
      } else if (nowMs >= target.dueAtMs) {
        pings--;
        this.#retry(target, nowMs);
      }
    }
  }

  clear(): void {
    this.#bySequence.clear();
    this.#seeds.clear();
    this.#dead.clear();
  }

  /** A seed at which this member found itself is retried too: its name may later lead elsewhere. */
  #hasLivePeer({ memberId }: Target): boolean {
    const { table } = this.#membership;
    const entry = memberId === undefined ? undefined : table.get(memberId);
    return entry !== undefined && entry !== table.self && isLive(entry);
  }

  #retry(target: Target, nowMs: number): void {
    target.dueAtMs = nowMs + target.backoff.nextMs();
    this.#outbox.send(
      { address: target.address },
      { probe: { type: 'ping', sequence: target.sequence } },
    );
  }

  #createTarget(address: string, expiresAtMs: number): Target {
    const { clock, random, tuning } = this.#context;
    const target: Target = {
      address,
      sequence: this.#nextSequence++,
      memberId: undefined,
      backoff: new Backoff(random, 2 * tuning.probeIntervalMs, tuning.maxRetryIntervalMs),
      dueAtMs: clock.monotonic() + tuning.probeIntervalMs,
      expiresAtMs,
    };
    this.#bySequence.set(target.sequence, target);
    return target;
  }

  #remove(target: Target | undefined): void {
    if (!target) return;
    this.#bySequence.delete(target.sequence);
    if (this.#seeds.get(target.address) === target) this.#seeds.delete(target.address);
    else this.#dead.delete(target.address);
  }
}
