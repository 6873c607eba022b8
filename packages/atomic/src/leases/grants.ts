import type { Applying, Part, Shared } from '@uncorded/group/internal';
import { heap } from '@uncorded/store/internal';
import { Lines, type Place } from './lines.js';

/** With what its holder keeps, since that may be a voter: a handle, its signal and a renewal. */
const LEASE_OVERHEAD_BYTES = 2048;
const ITEM_OVERHEAD_BYTES = 256;
const MAX_LISTED = 1000;
/** How long the first in line has to take a lease up. A waiter that has crashed costs the line this. */
export const OFFER_MS = 2000;
/** By then the caller's floor has passed a call that it gave up on, or the group has forgotten the caller. */
const WITHDRAWN_MS = 300_000;

const bytesOfLease = (name: string) => heap.textBytes(name) + LEASE_OVERHEAD_BYTES;

export interface Grant {
  readonly fence: number;
  readonly holder: string;
  readonly deadline: number;
  /** The longest that it was granted or renewed for. */
  readonly ttl: number;
  readonly ticket?: number;
  /** An offer gets its fence as it is taken up. A void lease has ended, but its holder may not know. */
  readonly stage?: 'offer' | 'void';
}

export interface ListedLease {
  name: string;
  fence: number;
  holder: string;
  leftMs: number;
}

/** A lease that runs out gives no event: each member erases it at a time of its own. */
export type LeaseEvent =
  | { type: 'leaseAcquired' | 'leaseReleased'; lease: string; fence: number }
  | { type: 'leaseOffered'; lease: string; ticket: number }
  | { type: 'waitersDropped'; lease: string; holder: string }
  | { type: 'leasesVoided' };

type Entry = Applying<LeaseEvent>;

type LeaseItem =
  | ({ is: 'lease'; name: string; ttl?: number } & Omit<Grant, 'ttl'>)
  | ({ is: 'leaseWaiter'; name: string } & Place)
  | { is: 'leaseWithdrawal'; ticket: number; deadline: number };

/** Who holds each lease, and who is next. A lease with a line is never free, but for a recovery's wait. */
export class Grants implements Part {
  nextDeadline = Infinity;
  readonly lines: Lines;
  readonly #grants = new Map<string, Grant>();
  /** How many grants have each ttl. */
  readonly #ttls = new Map<number, number>();
  /** The tickets that were withdrawn while an attempt was on its way, each with its deadline. */
  readonly #withdrawn = new Map<number, number>();
  #grantBytes = 0;
  #void = { count: 0, until: 0 };

  constructor(readonly group: Shared) {
    this.lines = new Lines(group);
  }

  get bytes(): number {
    return this.#grantBytes + this.lines.bytes + this.#withdrawn.size * ITEM_OVERHEAD_BYTES;
  }

  get hasDeadlines(): boolean {
    return this.bytes > 0 || this.group.time < this.group.holdsFrom;
  }

  get voidUntil(): number {
    return this.#void.until;
  }

  get(name: string): Grant | undefined {
    const grant = this.#grants.get(name);
    return grant && grant.deadline > this.group.time ? grant : undefined;
  }

  isFree(name: string): boolean {
    return this.#freeAt(name) <= this.group.time;
  }

  /** For how much longer it is refused although nobody holds it. */
  voidForMs(name: string): number {
    const grant = this.get(name);
    return grant && grant.stage !== 'void' ? 0 : Math.max(0, this.#freeAt(name) - this.group.time);
  }

  /** Returns the fence. */
  grant(name: string, { holder, ttl, ticket }: Pick<Grant, 'holder' | 'ttl' | 'ticket'>): number {
    const fence = this.group.nextVersion();
    this.#set(name, { fence, holder, deadline: this.group.time + ttl, ttl, ticket });
    return fence;
  }

  /** Returns whether that fence holds the lease. */
  renew(name: string, fence: number, ttl: number): boolean {
    const grant = this.get(name);
    if (grant?.fence !== fence || grant.stage) return false;
    const { holder, ticket } = grant;
    const deadline = Math.max(grant.deadline, this.group.time + ttl);
    this.#set(name, { fence, holder, deadline, ttl: Math.max(grant.ttl, ttl), ticket });
    return true;
  }

  release(name: string, { fence, stage }: Grant, entry: Entry): void {
    this.#delete(name);
    if (stage !== 'offer') entry.events.push({ type: 'leaseReleased', lease: name, fence });
    this.#offer(name, entry);
  }

  wait(name: string, place: Place): void {
    this.lines.join(name, place);
    this.#noteDeadline(name);
  }

  /** Undoes whatever that ticket has brought about. */
  withdraw(name: string, ticket: number, entry: Entry): void {
    const grant = this.get(name);
    if (grant?.ticket === ticket) this.release(name, grant, entry);
    this.lines.leave(name, ticket);
  }

  refuseLater(ticket: number): void {
    this.#withdrawn.set(ticket, this.group.time + WITHDRAWN_MS);
  }

  isWithdrawn(ticket: number): boolean {
    return (this.#withdrawn.get(ticket) ?? 0) > this.group.time;
  }

  advance(entry: Entry): void {
    if (this.group.time < this.nextDeadline) return;
    this.nextDeadline = Infinity;
    const due: string[] = [];
    for (const name of this.lines.names()) {
      if (this.isFree(name)) due.push(name);
      else this.#noteDeadline(name);
    }
    // Sorted, so that every voter gives the same events.
    for (const name of due.sort()) {
      const lapsed = this.#grants.get(name);
      if (lapsed?.stage === 'offer') this.#dropWaiters(name, lapsed.holder, entry);
      this.#delete(name);
      this.#offer(name, entry);
    }
  }

  list() {
    const leases: ListedLease[] = [];
    for (const [name, { fence, holder, deadline, stage }] of this.#grants) {
      const leftMs = deadline - this.group.time;
      if (leftMs > 0 && !stage) leases.push({ name, fence, holder, leftMs });
      if (leases.length === MAX_LISTED) break;
    }
    return { leases };
  }

  snapshot(): [LeaseItem, number][] {
    const items: [LeaseItem, number][] = [];
    const add = (item: LeaseItem, name = '') =>
      items.push([item, name.length + ITEM_OVERHEAD_BYTES]);
    for (const name of this.#grants.keys()) {
      const grant = this.get(name);
      if (!grant) continue;
      const { fence, holder, deadline } = grant;
      const fields = this.group.level > 1 ? grant : { fence, holder, deadline };
      add({ is: 'lease', name, ...fields }, name);
    }
    for (const name of this.lines.names()) {
      for (const place of this.lines.placesOf(name))
        add({ is: 'leaseWaiter', name, ...place }, name);
    }
    for (const [ticket, deadline] of this.#withdrawn)
      add({ is: 'leaseWithdrawal', ticket, deadline });
    return items;
  }

  restore(item: LeaseItem): void {
    if (item.is === 'lease') {
      const { fence, holder, deadline, ttl = this.group.longestHoldMs, ticket, stage } = item;
      this.#set(item.name, { fence, holder, deadline, ttl, ticket, stage });
    } else if (item.is === 'leaseWaiter') {
      const { ticket, holder, ttl, deadline } = item;
      this.wait(item.name, { ticket, holder, ttl, deadline });
    } else this.#withdrawn.set(item.ticket, item.deadline);
  }

  *sweep(): Generator<undefined, void> {
    for (const name of this.#grants.keys()) {
      if (!this.get(name)) this.#delete(name);
      yield;
    }
    yield* this.lines.sweep();
    for (const ticket of this.#withdrawn.keys()) {
      if (!this.isWithdrawn(ticket)) this.#withdrawn.delete(ticket);
      yield;
    }
  }

  heldForMs(): number {
    let longestMs = 0;
    for (const ttl of this.#ttls.keys()) longestMs = Math.max(longestMs, ttl);
    return longestMs;
  }

  /** The log may lack a lease's last renewal, so its whole ttl starts again. */
  recover(): void {
    for (const [name, grant] of this.#grants) {
      if (this.group.level === 1 || !this.get(name)) this.#delete(name);
      else this.#set(name, { ...grant, stage: 'void', deadline: this.group.time + grant.ttl });
    }
  }

  endHoldsBelow(fence: number, entry: Entry): void {
    for (const [name, grant] of this.#grants) {
      if (grant.fence < fence && !grant.stage) this.#set(name, { ...grant, stage: 'void' });
    }
    entry.events.push({ type: 'leasesVoided' });
    entry.isUrgent = true;
  }

  #freeAt(name: string): number {
    return Math.max(this.#grants.get(name)?.deadline ?? 0, this.group.holdsFrom);
  }

  #noteDeadline(name: string): void {
    if (this.lines.hasLine(name))
      this.nextDeadline = Math.min(this.nextDeadline, this.#freeAt(name));
  }

  #offer(name: string, entry: Entry): void {
    const next = this.isFree(name) && this.lines.placesOf(name).next().value;
    if (!next) {
      this.#noteDeadline(name);
      return;
    }
    const { holder, ttl, ticket } = next;
    const deadline = this.group.time + OFFER_MS;
    this.lines.leave(name, ticket);
    this.#set(name, { fence: 0, holder, deadline, ttl, ticket, stage: 'offer' });
    entry.events.push({ type: 'leaseOffered', lease: name, ticket });
    entry.isUrgent = true;
  }

  /** A member that has missed an offer is probably gone, and would miss one for each of its waiters. */
  #dropWaiters(name: string, holder: string, entry: Entry): void {
    const dropped = [...this.lines.placesOf(name)].filter((place) => place.holder === holder);
    for (const { ticket } of dropped) this.lines.leave(name, ticket);
    if (dropped.length === 0) return;
    entry.events.push({ type: 'waitersDropped', lease: name, holder });
    entry.isUrgent = true;
  }

  #set(name: string, grant: Grant): void {
    const { group } = this;
    if (group.level === 1) group.longestHoldMs = Math.max(group.longestHoldMs, grant.ttl);
    const replaced = this.#grants.get(name);
    this.#grants.set(name, grant);
    this.#count(grant, 1);
    if (replaced) this.#count(replaced, -1);
    else this.#grantBytes += bytesOfLease(name);
    this.#noteDeadline(name);
  }

  #delete(name: string): void {
    const grant = this.#grants.get(name);
    if (!grant) return;
    this.#grants.delete(name);
    this.#grantBytes -= bytesOfLease(name);
    this.#count(grant, -1);
  }

  #count({ ttl, stage, deadline }: Grant, by: 1 | -1): void {
    const withTtl = (this.#ttls.get(ttl) ?? 0) + by;
    if (withTtl > 0) this.#ttls.set(ttl, withTtl);
    else this.#ttls.delete(ttl);
    if (stage !== 'void') return;
    const count = this.#void.count + by;
    this.#void = { count, until: count > 0 ? Math.max(this.#void.until, deadline) : 0 };
  }
}
