import { AsyncResource } from 'node:async_hooks';
import type { HandleContext } from '../handle.js';
import type { Calls } from '../table/operation.js';
import type { lease } from './operations.js';

/** The holder gives up this share of a lifetime early, for clocks that run at different rates. */
const DRIFT = 0.01;
/** It renews once this share of a lifetime has passed. */
const RENEWAL = 1 / 3;

export type LeaseCalls = Calls<typeof lease>;

export interface Grant {
  readonly name: string;
  readonly fence: number;
  readonly ttl: number;
}

/** What a tenure needs of the member or client that holds it. */
export interface Keeper extends Pick<HandleContext, 'clock' | 'Failure'> {
  /** Never rejects. */
  giveBack(grant: Grant): Promise<void>;
  ended(tenure: Tenure): void;
}

/** A lease's time with its holder. It has no timer, and no signal until one is asked for. */
export class Tenure {
  readonly grant: Grant;
  /** When its last grant or renewal was asked for. The group counts from later, so the holder gives up first. */
  askedAtMs: number;
  readonly #keeper: Keeper;
  /** The signal's listeners run in the AsyncLocalStorage context of the holder, whoever ends it. */
  readonly #scope = new AsyncResource('Lease');
  #ending: AbortController | undefined;
  #whyEnded: string | undefined;
  #released: Promise<void> | undefined;

  constructor(keeper: Keeper, grant: Grant, askedAtMs: number) {
    this.#keeper = keeper;
    this.grant = grant;
    this.askedAtMs = askedAtMs;
  }

  get renewsAtMs(): number {
    return this.askedAtMs + this.grant.ttl * RENEWAL;
  }

  get lapsesAtMs(): number {
    return this.askedAtMs + this.grant.ttl * (1 - DRIFT);
  }

  get signal(): AbortSignal {
    this.#ending ??= new AbortController();
    this.#abortIfEnded();
    return this.#ending.signal;
  }

  /** Once it has lapsed it stays lost, even if the group has renewed it. */
  isHeld(nowMs = this.#keeper.clock.monotonic()): boolean {
    if (nowMs >= this.lapsesAtMs) this.lose('it was not renewed in time');
    return this.#whyEnded === undefined;
  }

  release(giveBack = this.#keeper.giveBack): Promise<void> {
    if (this.#whyEnded !== undefined) return this.#released ?? Promise.resolve();
    // Set first: a listener of the signal may release it too.
    this.#released = giveBack(this.grant);
    this.#end('The lease was released.');
    return this.#released;
  }

  /** Ends it without a word to the group. */
  lose(why: string): void {
    if (this.#whyEnded === undefined) this.#end(`The lease was lost: ${why}.`);
  }

  #end(message: string): void {
    this.#whyEnded = message;
    this.#keeper.ended(this);
    this.#abortIfEnded();
  }

  #abortIfEnded(): void {
    const ending = this.#ending;
    if (this.#whyEnded === undefined || !ending || ending.signal.aborted) return;
    const reason = new this.#keeper.Failure('LEASE_ENDED', this.#whyEnded);
    this.#scope.runInAsyncScope(() => ending.abort(reason));
  }
}

/** The right to something that only one in the cluster may do. It renews itself until it is released. */
export class Lease implements AsyncDisposable {
  readonly name: string;
  /** Above that of every earlier holder. Pass it to whatever must refuse a holder that is late. */
  readonly fence: number;
  readonly #tenure: Tenure;

  constructor(tenure: Tenure) {
    this.name = tenure.grant.name;
    this.fence = tenure.grant.fence;
    this.#tenure = tenure;
  }

  /** Reads the clock, so it is false at once after a long pause or a suspension. */
  get held(): boolean {
    return this.#tenure.isHeld();
  }

  /** Aborts when the lease is lost or released. */
  get signal(): AbortSignal {
    return this.#tenure.signal;
  }

  /** Never rejects. */
  release(): Promise<void> {
    return this.#tenure.release();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.release();
  }
}
