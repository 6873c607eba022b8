import type { Context } from './context.js';
import { isLive, type Member } from './member.js';
import type { Membership } from './membership.js';
import type { Outbox } from './outbox.js';
import { PROBE_SEQUENCES } from './prober.js';

export const MAX_SEEDS = 1024;
/** One answer heals a split, so a few addresses are enough, however many members died. */
const MAX_DEAD_ADDRESSES = 8;
const MAX_CHECKS_PER_ROUND = 32;
const MAX_KNOCKS_PER_ROUND = 2;

interface Door {
  address: string;
  /** Tells its acks apart, since a seed that was given by name answers from another address. */
  sequence: number;
  /** The member that was last seen there. */
  memberId: string | undefined;
  backoffMs: number;
  dueAtMs: number;
  expiresAtMs: number;
}

/** Pings seeds and lately dead addresses, for whoever is there, so that a split heals. */
export class Knocker {
  readonly #context: Context;
  readonly #membership: Membership;
  readonly #outbox: Outbox;
  /** In the order in which they are next checked. */
  readonly #bySequence = new Map<number, Door>();
  readonly #seeds = new Map<string, Door>();
  readonly #dead = new Map<string, Door>();
  #nextSequence = PROBE_SEQUENCES;

  constructor(context: Context, membership: Membership, outbox: Outbox) {
    this.#context = context;
    this.#membership = membership;
    this.#outbox = outbox;
  }

  get size(): number {
    return this.#bySequence.size;
  }

  /** Knocks now, with this member's record, and keeps the address for good. */
  knockOnSeed(address: string): void {
    const door = this.#seeds.get(address) ?? this.#createDoor(address, Number.POSITIVE_INFINITY);
    this.#remove(this.#dead.get(address));
    this.#seeds.delete(address);
    this.#seeds.set(address, door);
    if (this.#seeds.size > MAX_SEEDS) this.#remove(this.#seeds.values().next().value);
    this.#outbox.send(
      { address },
      {
        probe: { type: 'ping', sequence: door.sequence },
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
    const door = this.#createDoor(
      address,
      clock.monotonic() + tuning.forgetAfterMs + tuning.rememberForMs,
    );
    door.memberId = id;
    this.#dead.set(address, door);
  }

  /** Gives the address that was knocked on, if the ack answers a knock. */
  receiveAck(sender: string, sequence: number | undefined, from: string): string | undefined {
    const door =
      sequence === undefined
        ? (this.#seeds.get(from) ?? this.#dead.get(from))
        : this.#bySequence.get(sequence);
    if (door) door.memberId = sender;
    return door?.address;
  }

  round(): void {
    const nowMs = this.#context.clock.monotonic();
    let checks = Math.min(this.size, MAX_CHECKS_PER_ROUND);
    let knocks = MAX_KNOCKS_PER_ROUND;
    for (const door of this.#bySequence.values()) {
      if (checks-- === 0 || knocks === 0) return;
      this.#bySequence.delete(door.sequence);
      this.#bySequence.set(door.sequence, door);
      if (this.#hasLivePeer(door)) {
        door.backoffMs = this.#context.tuning.probeIntervalMs;
        if (this.#dead.has(door.address)) this.#remove(door);
      } else if (nowMs >= door.expiresAtMs) {
        this.#remove(door);
      } else if (nowMs >= door.dueAtMs) {
        knocks--;
        this.#retry(door, nowMs);
      }
    }
  }

  clear(): void {
    this.#bySequence.clear();
    this.#seeds.clear();
    this.#dead.clear();
  }

  /** A seed at which this member found itself is retried too: its name may later lead elsewhere. */
  #hasLivePeer({ memberId }: Door): boolean {
    const { table } = this.#membership;
    const entry = memberId === undefined ? undefined : table.get(memberId);
    return entry !== undefined && entry !== table.self && isLive(entry);
  }

  #retry(door: Door, nowMs: number): void {
    const { random, tuning } = this.#context;
    door.backoffMs = Math.min(door.backoffMs * 2, tuning.maxRetryIntervalMs);
    door.dueAtMs = nowMs + door.backoffMs * (1 - random.fraction() / 4);
    this.#outbox.send(
      { address: door.address },
      { probe: { type: 'ping', sequence: door.sequence } },
    );
  }

  #createDoor(address: string, expiresAtMs: number): Door {
    const { clock, tuning } = this.#context;
    const door: Door = {
      address,
      sequence: this.#nextSequence++,
      memberId: undefined,
      backoffMs: tuning.probeIntervalMs,
      dueAtMs: clock.monotonic() + tuning.probeIntervalMs,
      expiresAtMs,
    };
    this.#bySequence.set(door.sequence, door);
    return door;
  }

  #remove(door: Door | undefined): void {
    if (!door) return;
    this.#bySequence.delete(door.sequence);
    if (this.#seeds.get(door.address) === door) this.#seeds.delete(door.address);
    else this.#dead.delete(door.address);
  }
}
