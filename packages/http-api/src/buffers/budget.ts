import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { UncordedError } from '@uncorded/error';
import { type Clock, systemClock } from '@uncorded/transport';
import { httpLimits } from '../limits.js';

/** A buffer, or a stand-in for memory that is held in some other form. */
export interface Held {
  readonly byteLength: number;
}

/** What the objects around a buffer take, and each further reference to it. */
const BUFFER_OVERHEAD_BYTES = 256;
const REFERENCE_BYTES = 48;
/** The share of the budget left to all other accounts while one alone exceeds it. */
const SHARE_OF_OTHERS = 1 / 4;

const budgets = new WeakMap<Socket, BufferBudget>();

/** Bounds the memory that a member holds for all its HTTP clients together. */
export class BufferBudget {
  readonly #maxBytes: number;
  readonly #clock: Clock;
  /** The accounts that hold something. */
  readonly #accounts = new Set<Account>();
  /** A buffer that many clients wait for counts once. */
  readonly #references = new Map<Held, number>();
  #bytes = 0;

  constructor(maxBytes: number, clock: Clock = systemClock) {
    this.#maxBytes = maxBytes;
    this.#clock = clock;
  }

  get bytes(): number {
    return this.#bytes;
  }

  /** From now on, `accountFor` charges the requests of this connection here. */
  cover(socket: Socket): void {
    budgets.set(socket, this);
  }

  /** Whether that much more would evict nobody. */
  hasRoomFor(bytes: number): boolean {
    return this.#bytes + bytes <= this.#maxBytes || this.#bytes <= this.#maxBytes * SHARE_OF_OTHERS;
  }

  open(): Account {
    return new Account(this, this.#clock);
  }

  charge(account: Account, held: Held): void {
    const references = this.#references.get(held) ?? 0;
    this.#references.set(held, references + 1);
    this.#bytes += costOf(held, references);
    this.#accounts.add(account);
    while (this.#isExceeded()) {
      const victim = this.#victim(account);
      if (!victim) return;
      victim.evict();
    }
  }

  refund(account: Account, held: Held): void {
    const references = this.#references.get(held)! - 1;
    if (references > 0) this.#references.set(held, references);
    else this.#references.delete(held);
    this.#bytes -= costOf(held, references);
    if (account.isEmpty) this.#accounts.delete(account);
  }

  /** The largest account may overdraw, or a value within its own limits could never be served. */
  #isExceeded(): boolean {
    if (this.#bytes <= this.#maxBytes) return false;
    let largest = 0;
    for (const { bytes } of this.#accounts) largest = Math.max(largest, bytes);
    return this.#bytes - largest > this.#maxBytes * SHARE_OF_OTHERS;
  }

  /** The account to evict: the longest stalled, or else the largest. A tie goes against `asking`. */
  #victim(asking: Account): Account | undefined {
    const stalledSince = this.#clock.monotonic() - httpLimits.stallMs;
    let stalled: Account | undefined;
    let largest = asking.onEvict && !asking.isEmpty ? asking : undefined;
    for (const account of this.#accounts) {
      if (!account.onEvict) continue;
      if (account.progressAt < (stalled?.progressAt ?? stalledSince)) stalled = account;
      if (!largest || account.bytes > largest.bytes) largest = account;
    }
    return stalled ?? largest;
  }
}

/** What is held for one upload, one answer or one queue of pipelined requests. */
export class Account {
  bytes = 0;
  /** When its client last sent or read something. */
  progressAt = 0;
  /** Must let go of all that was held. An account without it is not evicted. */
  onEvict: (() => void) | undefined;
  readonly #budget: BufferBudget;
  readonly #clock: Clock;
  readonly #held = new Set<Held>();
  #isClosed = false;

  constructor(budget: BufferBudget, clock: Clock) {
    this.#budget = budget;
    this.#clock = clock;
  }

  get isEmpty(): boolean {
    return this.#held.size === 0;
  }

  /** Evicts as many accounts as it takes to make room, which may include this one. */
  hold(held: Held): void {
    if (this.#isClosed || this.#held.has(held)) return;
    if (this.isEmpty) this.noteProgress();
    this.#held.add(held);
    this.bytes += held.byteLength;
    this.#budget.charge(this, held);
  }

  release(held: Held): void {
    if (!this.#held.delete(held)) return;
    this.bytes -= held.byteLength;
    this.#budget.refund(this, held);
  }

  noteProgress(): void {
    this.progressAt = this.#clock.monotonic();
  }

  evict(): void {
    this.close();
    this.onEvict?.();
  }

  close(): void {
    this.#isClosed = true;
    for (const held of this.#held) this.release(held);
  }
}

export const budgetOf = (response: ServerResponse) => budgets.get(response.req.socket)!;

/** Opens an account that closes with the response. */
export function accountFor(response: ServerResponse): Account {
  const account = budgetOf(response).open();
  if (response.destroyed) account.close();
  else response.once('close', () => account.close());
  return account;
}

export function buffersFull(): UncordedError {
  return new UncordedError(
    'HTTP_BUFFERS_FULL',
    'This member holds too much for its HTTP clients. Try again, or raise limits.maxHttpBufferBytes.',
  );
}

function costOf({ byteLength }: Held, otherReferences: number): number {
  return REFERENCE_BYTES + (otherReferences === 0 ? byteLength + BUFFER_OVERHEAD_BYTES : 0);
}
