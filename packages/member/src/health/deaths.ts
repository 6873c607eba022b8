import { isLive } from '@uncorded/health/internal';
import type { Clock } from '@uncorded/transport';
import type { MemberInfo } from '../identity/member-info.js';

export const REMEMBERED_MS = 3_600_000;
export const MAX_DEATHS = 256;
const MAX_SETTLED = 4096;

export interface Death {
  id: string;
  name: string;
  address: string;
  /** The cluster's size when this member fell silent, so that we can tell when it has been replaced. */
  places: number;
  agoMs: number;
}

/** What to tell the peers. */
interface DeathEvents {
  /** This member saw it die. A peer that joined after the suspicion began has not. */
  died(death: Death): void;
  settled(id: string): void;
}

/**
 * The members that died in the last hour, and whose place nobody has taken.
 *
 * A place is an address of a live member, or of one in this list. A death is settled by a new member
 * at its address, or by one that makes more places than there were. So a replacement may have any
 * address, and neither a survivor that restarts nor a member that returns from a cut counts as one.
 */
export class Deaths {
  readonly #clock: Clock;
  readonly #events: DeathEvents;
  readonly #live = new Map<string, MemberInfo>();
  /** Counted at the first sign, a closed link or a suspicion, since a replacement may come before the next. */
  readonly #placesAtSilence = new Map<string, number>();
  readonly #open = new Map<string, Omit<Death, 'agoMs'> & { atMs: number }>();
  /** Those that left or were replaced. A peer that was cut off meanwhile takes them for dead. */
  readonly #settled = new Set<string>();

  constructor(clock: Clock, events: DeathEvents) {
    this.#clock = clock;
    this.#events = events;
  }

  list(): Death[] {
    this.#expire();
    const nowMs = this.#clock.monotonic();
    return Array.from(this.#open.values(), ({ atMs, ...death }) => ({
      ...death,
      agoMs: Math.round(nowMs - atMs),
    }));
  }

  /** This member included. */
  live(): Iterable<MemberInfo> {
    return this.#live.values();
  }

  knows(id: string): boolean {
    return this.#live.has(id) || this.#open.has(id);
  }

  isSettled(id: string): boolean {
    return this.#settled.has(id);
  }

  /** Takes each change of membership, this member's own arrival included. */
  follow(member: MemberInfo): void {
    const { id, name, address, status } = member;
    this.#expire();
    const placesBefore = this.#placesAtSilence.get(id);
    const places = () => placesBefore ?? this.#countPlaces();
    if (status === 'suspect') this.#placesAtSilence.set(id, places());
    else this.#placesAtSilence.delete(id);
    let death: Death | undefined;
    if (isLive(member)) {
      this.#live.set(id, member);
      this.#open.delete(id);
      if (status === 'alive') this.#settled.delete(id);
    } else {
      if (status === 'dead' && this.#live.has(id)) {
        death = { id, name, address, places: places(), agoMs: 0 };
        this.#add(death);
      }
      this.#live.delete(id);
      if (status === 'left') this.#left(member);
    }
    this.#settleReplaced();
    if (death && this.#open.has(id)) this.#events.died(death);
  }

  linkOpened(id: string): void {
    if (this.#live.get(id)?.status !== 'alive') return;
    this.#placesAtSilence.delete(id);
    this.#settled.delete(id);
  }

  linkClosed(id: string): void {
    if (this.#live.get(id)?.status === 'alive') this.#placesAtSilence.set(id, this.#countPlaces());
  }

  /** Takes a peer's list. What this member knows at first hand stands. */
  merge(deaths: readonly Death[]): void {
    this.#expire();
    for (const death of deaths) {
      const isKnown = [this.#live, this.#open, this.#settled].some((it) => it.has(death.id));
      if (!isKnown) this.#add(death);
    }
    this.#settleReplaced();
  }

  settle(id: string): void {
    // A peer's verdict on a suspect may come before this member's own.
    if (this.#live.get(id)?.status === 'alive') return;
    this.#remember(id);
    if (this.#open.delete(id)) this.#events.settled(id);
  }

  /** After a leave, when it has no cluster. */
  forgetOthers(ownId: string): void {
    for (const id of this.#live.keys()) if (id !== ownId) this.#live.delete(id);
    this.#placesAtSilence.clear();
    this.#open.clear();
  }

  #left({ id, address }: MemberInfo): void {
    this.settle(id);
    // An earlier run at its address may not have been declared dead yet.
    for (const silent of this.#placesAtSilence.keys()) {
      if (this.#live.get(silent)?.address === address) this.#remember(silent);
    }
  }

  #remember(settled: string): void {
    this.#settled.add(settled);
    if (this.#settled.size > MAX_SETTLED) this.#settled.delete(this.#settled.keys().next().value!);
  }

  #add({ agoMs, ...death }: Death): void {
    if (this.#settled.has(death.id) || this.#open.size >= MAX_DEATHS) return;
    this.#open.set(death.id, { ...death, atMs: this.#clock.monotonic() - agoMs });
  }

  #expire(): void {
    const nowMs = this.#clock.monotonic();
    for (const [id, { atMs }] of this.#open) {
      if (nowMs - atMs >= REMEMBERED_MS) this.#open.delete(id);
    }
  }

  #countPlaces(): number {
    return new Set([...this.#live.values(), ...this.#open.values()].map((it) => it.address)).size;
  }

  #settleReplaced(): void {
    if (this.#open.size === 0) return;
    const live = [...this.#live.values()];
    const addresses = new Set(live.map((it) => it.address));
    for (const { id, address } of this.#open.values()) if (addresses.has(address)) this.settle(id);
    // Every member must pick the same one: a namesake first, and then by id.
    const names = new Set(live.map((it) => it.name));
    const candidates = [...this.#open.values()].sort(
      (a, b) => Number(names.has(b.name)) - Number(names.has(a.name)) || (a.id < b.id ? -1 : 1),
    );
    for (const { id, places } of candidates) if (this.#countPlaces() > places) this.settle(id);
  }
}
