import { AsyncLocalStorage } from 'node:async_hooks';
import type { Timer } from '@uncorded/transport';
import type { HandleContext } from '../handle.js';
import { MAX_WAIT_MS } from '../table/field.js';
import { DEFAULT_MAJORITY_MS } from '../table/fields.js';
import type { Calls } from '../table/operation.js';
import type { lease } from './operations.js';

/** The holder gives up this share of a lifetime early, for clocks that run at different rates. */
const DRIFT = 0.01;
/** It renews once this share of a lifetime has passed. */
const RENEWAL = 1 / 3;
const RETRY_MS = 100;

export type LeaseCalls = Calls<typeof lease>;

export interface Grant {
  readonly name: string;
  readonly fence: number;
  readonly ttl: number;
}

/** Never rejects: a lease that the group does not hear of again simply runs out. */
export async function giveBack(calls: LeaseCalls, { name, fence, ttl }: Grant): Promise<void> {
  await calls
    .release({ name, fence }, { timeout: Math.min(DEFAULT_MAJORITY_MS, ttl) })
    .catch(() => {});
}

/** The right to something that only one in the cluster may do. It renews itself until it is released. */
export class Lease implements AsyncDisposable {
  readonly name: string;
  /** Above that of every earlier holder. Pass it to whatever must refuse a holder that is late. */
  readonly fence: number;
  readonly #context: HandleContext;
  readonly #calls: LeaseCalls;
  readonly #grant: Grant;
  readonly #ending = new AbortController();
  /** The signal's listeners run in the AsyncLocalStorage context of the holder, whoever ends it. */
  readonly #abort = AsyncLocalStorage.bind((reason: Error) => this.#ending.abort(reason));
  #heldUntilMs = 0;
  #timers: Timer[] = [];
  #released: Promise<void> | undefined;

  /** The group counts from later than `askedAtMs`, so the holder always gives up first. */
  constructor(context: HandleContext, calls: LeaseCalls, grant: Grant, askedAtMs: number) {
    this.name = grant.name;
    this.fence = grant.fence;
    this.#context = context;
    this.#calls = calls;
    this.#grant = grant;
    this.#extend(askedAtMs);
  }

  /** Reads the clock, so it is false at once after a long pause or a suspension. */
  get held(): boolean {
    if (this.#context.clock.monotonic() >= this.#heldUntilMs) this.#lapse();
    return !this.signal.aborted;
  }

  /** Aborts when the lease is lost or released. */
  get signal(): AbortSignal {
    return this.#ending.signal;
  }

  /** Never rejects. */
  release(): Promise<void> {
    if (this.signal.aborted) return this.#released ?? Promise.resolve();
    // Set first: a listener of the signal may release it too.
    this.#released = giveBack(this.#calls, this.#grant);
    this.#end('The lease was released.');
    return this.#released;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.release();
  }

  /** Ends it without a word to the group. */
  lose(why: string): void {
    this.#end(`The lease was lost: ${why}.`);
  }

  #lapse(): void {
    this.lose('it was not renewed in time');
  }

  #end(message: string): void {
    if (this.signal.aborted) return;
    for (const timer of this.#timers) timer.cancel();
    this.#abort(new this.#context.Failure('LEASE_ENDED', message));
  }

  #at(timeMs: number, action: () => void): void {
    const { clock } = this.#context;
    this.#timers.push(clock.after(Math.max(0, timeMs - clock.monotonic()), action));
  }

  #extend(askedAtMs: number): void {
    const { ttl } = this.#grant;
    this.#heldUntilMs = askedAtMs + ttl * (1 - DRIFT);
    for (const timer of this.#timers.splice(0)) timer.cancel();
    this.#at(askedAtMs + ttl * RENEWAL, () => this.#renew());
    this.#at(this.#heldUntilMs, () => this.#lapse());
  }

  async #renew(): Promise<void> {
    if (!this.held) return;
    const { clock } = this.#context;
    const { name, fence, ttl } = this.#grant;
    const askedAtMs = clock.monotonic();
    const timeout = Math.min(Math.max(0, this.#heldUntilMs - askedAtMs), MAX_WAIT_MS);
    const outcome = await this.#calls
      .renew({ name, fence }, { ttl, timeout, signal: this.signal })
      .catch(() => 'failed' as const);
    // Once it has lapsed it stays lost, even if the group has renewed it.
    if (!this.held) return;
    if (outcome === 'failed') this.#at(clock.monotonic() + RETRY_MS, () => this.#renew());
    else if (outcome === undefined) this.lose('the group no longer knows it');
    else this.#extend(askedAtMs);
  }
}
