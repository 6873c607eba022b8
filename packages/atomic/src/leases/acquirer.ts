import { DEFAULT_MAJORITY_MS, type Grant, MAX_WAIT_MS } from '@uncorded/api/internal';
import { codeOf } from '@uncorded/error';
import { closed } from '@uncorded/group/internal';
import { rules } from '@uncorded/store';
import type { Timer } from '@uncorded/transport';
import { Backoff } from '@uncorded/transport/internal';
import type { CallContext } from '../call-context.js';
import { type Grants, OFFER_MS } from './grants.js';
import type { LeaseFields, LeaseOperation } from './kind.js';

/** A group at level 1 has no lines, so there a waiter asks again and again. */
const FIRST_POLL_MS = 10;
const MAX_POLL_MS = 200;
/** A longer wait asks again after this, so that a crashed waiter's place does not stay for ever. */
const MAX_PLACE_MS = MAX_WAIT_MS;
const WITHDRAWAL_TIMEOUT_MS = 60_000;
const WITHDRAWAL_RETRY_MS = 1000;

export type LeaseContext = CallContext<LeaseOperation, LeaseFields>;

/** What leases need to know of their member. */
export interface Holder {
  id(): string;
  /** The member's own copy of the state. */
  copy(): Grants | undefined;
  /** The group serves calls, but this member's copy stands still, as when its disk has failed. */
  isMissingEvents(): boolean;
  /** After each grant and renewal, so that a recovery waits it out even if the log loses it. */
  heldUnder(ttl: number, version: number): void;
}

export interface Request {
  readonly name: string;
  readonly ttl: number;
  readonly wait: number;
  readonly timeout: number;
  readonly signal: AbortSignal | undefined;
}

/** One call of `acquire`. */
interface Waiter extends Request {
  readonly ticket: number;
  isInLine: boolean;
  /** An attempt has had no answer, so it may have been applied, or may still be. */
  isInDoubt: boolean;
  /** It has its lease, or has given up. */
  isOver: boolean;
  /** Something has happened since it last asked. */
  isWoken: boolean;
  resume?(): void;
  reject(reason: unknown): void;
}

/** Runs a member's calls of `acquire`, and its clients'. One that waits sleeps until an event wakes it. */
export class Acquirer {
  readonly #context: LeaseContext;
  readonly #holder: Holder;
  /** By the lease's name and the ticket, in the order in which they came. */
  readonly #waiters = new Map<string, Map<number, Waiter>>();
  #count = 0;
  #lastTicket: number | undefined;
  #check: Timer | undefined;
  #isClosing = false;

  constructor(context: LeaseContext, holder: Holder) {
    this.#context = context;
    this.#holder = holder;
  }

  /** If it rejects, the group is left with no grant and no place for it. */
  acquire(request: Request): Promise<Grant | undefined> {
    return new Promise((resolve, reject) => {
      const { signal, wait } = request;
      signal?.throwIfAborted();
      if (wait > 0 && this.#isClosing) throw closed();
      if (wait > 0) rules.checkRoom(this.#count, 'maxWaitingCalls', this.#context.limits);
      // From a random start, so that no two members or runs share a ticket.
      this.#lastTicket ??= Buffer.from(this.#context.random.bytes(6)).readUIntBE(0, 6);
      const waiter: Waiter = {
        ticket: ++this.#lastTicket,
        isInLine: false,
        isInDoubt: false,
        isOver: false,
        isWoken: false,
        reject,
        ...request,
      };
      const abort = () => this.#giveUp(waiter, signal!.reason);
      signal?.addEventListener('abort', abort);
      if (wait > 0) this.#add(waiter);
      this.#run(waiter)
        .then(resolve, (error) => this.#giveUp(waiter, error))
        .finally(() => signal?.removeEventListener('abort', abort));
    });
  }

  /** A waiter that is woken asks again. That takes up its offer, or keeps its place, or gets a new one. */
  wakeOne(name: string, ticket: number): void {
    const waiter = this.#waiters.get(name)?.get(ticket);
    if (waiter) wake(waiter);
  }

  wakeLine(name: string): void {
    this.#waiters.get(name)?.forEach(wake);
  }

  wakeAll(mustAsk: (name: string, ticket: number) => boolean = () => true): void {
    for (const waiter of this.#all()) if (mustAsk(waiter.name, waiter.ticket)) wake(waiter);
  }

  /** Takes all its waiters out of their lines, and lets none wait until `resume`. */
  close(): void {
    this.#isClosing = true;
    for (const waiter of this.#all()) this.#giveUp(waiter, closed());
  }

  resume(): void {
    this.#isClosing = false;
  }

  async #run(waiter: Waiter): Promise<Grant | undefined> {
    const { clock, random } = this.#context;
    const { name, ttl } = waiter;
    const endsAtMs = clock.monotonic() + waiter.wait;
    const leftMs = () => Math.max(0, endsAtMs - clock.monotonic());
    const backoff = new Backoff(random, FIRST_POLL_MS, MAX_POLL_MS);
    try {
      while (!waiter.isOver) {
        const askedForMs = leftMs();
        const fence = await this.#ask(waiter, askedForMs);
        if (fence !== undefined && waiter.isOver) {
          void this.#insist({ op: 'release', lease: name, fence });
        } else if (fence !== undefined) {
          // From here on the caller has it, and nothing may withdraw it.
          waiter.isOver = true;
          this.#holder.heldUnder(ttl, fence);
          return { name, fence, ttl };
        } else if (askedForMs === 0) break;
        const pauseMs = waiter.isInLine ? MAX_PLACE_MS : backoff.nextMs();
        await this.#sleep(waiter, Math.min(leftMs(), pauseMs));
      }
      return undefined;
    } finally {
      this.#remove(waiter);
    }
  }

  /** Gives the fence, if it was granted. */
  async #ask(waiter: Waiter, leftMs: number): Promise<number | undefined> {
    const { caller, clock } = this.#context;
    const { name, ttl, ticket, timeout, isInDoubt } = waiter;
    const endsAtMs = clock.monotonic() + leftMs;
    const once = { op: 'acquire', lease: name, ttl, holder: this.#holder.id() } as const;
    // The place outlasts the sleep, so that the waiter still has it when it asks again.
    const wait =
      leftMs > 0 ? Math.ceil(Math.min(leftMs, MAX_PLACE_MS)) + DEFAULT_MAJORITY_MS : undefined;
    const timeoutMs = rules.checkTimeout(Math.round(Math.max(timeout, leftMs)));
    waiter.isWoken = false;
    waiter.isInDoubt = true;
    try {
      const result = await caller.call({ ticket, wait, ...once }, timeoutMs, undefined, once);
      waiter.isInDoubt = isInDoubt;
      waiter.isInLine = result.isInLine ?? false;
      return result.version;
    } catch (error) {
      const isUnknown = codeOf(error) === 'OUTCOME_UNKNOWN';
      waiter.isInDoubt = isInDoubt || isUnknown;
      // Unless its time is up, the group has changed or has forgotten the caller, and it can ask again.
      if (!isUnknown || clock.monotonic() >= endsAtMs - 1) throw error;
      waiter.isWoken = true;
      return undefined;
    }
  }

  #sleep(waiter: Waiter, durationMs: number): Promise<void> | undefined {
    if (waiter.isWoken) return undefined;
    return new Promise((resolve) => {
      const timer = this.#context.clock.after(durationMs, resolve, { keepAlive: true });
      waiter.resume = () => {
        timer.cancel();
        resolve();
      };
    });
  }

  #giveUp(waiter: Waiter, reason: unknown): void {
    if (waiter.isOver) return;
    const { name: lease, ticket, isInLine, isInDoubt: mayStillCome } = waiter;
    waiter.isOver = true;
    waiter.reject(reason);
    wake(waiter);
    // Level 1 has no tickets. No lease has the fence 0, so there it changes nothing.
    const nothing = { op: 'release', lease, fence: 0 } as const;
    if (isInLine || mayStillCome)
      void this.#insist({ op: 'withdraw', lease, ticket, mayStillCome }, nothing);
  }

  /** Sends it until it is answered: what it undoes may be applied whenever the majority is back. */
  async #insist(operation: LeaseOperation, fallback?: LeaseOperation): Promise<void> {
    const { caller, clock } = this.#context;
    for (;;) {
      try {
        await caller.call(operation, WITHDRAWAL_TIMEOUT_MS, undefined, fallback);
        return;
      } catch (error) {
        if (codeOf(error) === 'CLOSED') return;
        await new Promise<void>((resolve) => clock.after(WITHDRAWAL_RETRY_MS, resolve));
      }
    }
  }

  #all(): Waiter[] {
    return [...this.#waiters.values()].flatMap((line) => [...line.values()]);
  }

  #add(waiter: Waiter): void {
    const line = this.#waiters.get(waiter.name) ?? new Map<number, Waiter>();
    this.#waiters.set(waiter.name, line.set(waiter.ticket, waiter));
    if (this.#count++ === 0) this.#checkLater();
  }

  #remove({ name, ticket }: Waiter): void {
    const line = this.#waiters.get(name);
    if (!line?.delete(ticket)) return;
    if (line.size === 0) this.#waiters.delete(name);
    if (--this.#count === 0) this.#check?.cancel();
  }

  /** With no events, the first of each line must ask often enough to meet its offer. */
  #checkLater(): void {
    this.#check = this.#context.clock.after(OFFER_MS / 4, () => {
      this.#checkLater();
      if (!this.#holder.isMissingEvents()) return;
      for (const line of this.#waiters.values()) wake(line.values().next().value!);
    });
  }
}

function wake(waiter: Waiter): void {
  waiter.isWoken = true;
  waiter.resume?.();
}
