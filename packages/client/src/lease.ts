import { AsyncLocalStorage } from 'node:async_hooks';
import type { Clock, Timer } from '@uncorded/transport';
import { ClientError } from './errors.js';

/** The holder gives up this share of a lifetime early, for clocks that run at different rates. */
const DRIFT = 0.01;
/** It renews once this share of a lifetime has passed. */
const RENEWAL = 1 / 3;
const RETRY_MS = 100;

/** A lease as the cluster granted it. */
export interface Grant {
  readonly name: string;
  readonly fence: number;
  readonly ttl: number;
  /** Whether the fence still held it. */
  renew(signal?: AbortSignal): Promise<boolean>;
  /** Never rejects. */
  release(): Promise<void>;
}

/** The right to something that only one in the cluster may do. It renews itself until it is released. */
export class RemoteLease {
  readonly name: string;
  /** Above that of every earlier holder. Pass it to whatever must refuse a holder that is late. */
  readonly fence: number;
  readonly #clock: Clock;
  readonly #grant: Grant;
  readonly #ending = new AbortController();
  /** The signal's listeners run in the AsyncLocalStorage context of the holder, whoever ends it. */
  readonly #abort = AsyncLocalStorage.bind((reason: Error) => this.#ending.abort(reason));
  #heldUntilMs = 0;
  #timers: Timer[] = [];
  #released: Promise<void> | undefined;

  /** The cluster counts from later than `askedAtMs`, so the holder always gives up first. */
  constructor(clock: Clock, grant: Grant, askedAtMs: number) {
    this.name = grant.name;
    this.fence = grant.fence;
    this.#clock = clock;
    this.#grant = grant;
    this.#extend(askedAtMs);
  }

  /** Reads the clock, so it is false at once after a long pause or a suspension. */
  get held(): boolean {
    if (this.#clock.monotonic() >= this.#heldUntilMs) this.#lapse();
    return !this.signal.aborted;
  }

  /** Aborts when the lease is lost or released. */
  get signal(): AbortSignal {
    return this.#ending.signal;
  }

  /** Never rejects: a lease that the cluster does not hear of again simply runs out. */
  release(): Promise<void> {
    if (this.signal.aborted) return this.#released ?? Promise.resolve();
    // Set first: a listener of the signal may release it too.
    this.#released = this.#grant.release();
    this.#end('The lease was released.');
    return this.#released;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.release();
  }

  #lapse(): void {
    this.#end('The lease was lost: it was not renewed in time.');
  }

  #end(message: string): void {
    for (const timer of this.#timers) timer.cancel();
    this.#abort(new ClientError('LEASE_ENDED', message));
  }

  #at(timeMs: number, action: () => void): void {
    this.#timers.push(this.#clock.after(Math.max(0, timeMs - this.#clock.monotonic()), action));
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
    const askedAtMs = this.#clock.monotonic();
    const isRenewed = await this.#grant.renew(this.signal).catch(() => undefined);
    // Once it has lapsed it stays lost, even if the cluster has renewed it.
    if (!this.held) return;
    if (isRenewed === undefined) this.#at(this.#clock.monotonic() + RETRY_MS, () => this.#renew());
    else if (isRenewed) this.#extend(askedAtMs);
    else this.#end('The lease was lost: the cluster no longer knows it.');
  }
}
