import { AsyncLocalStorage } from 'node:async_hooks';
import { UncordedError } from '@uncorded/error';
import { DEFAULT_TIMEOUT_MS } from '@uncorded/group/internal';
import type { Clock, Timer } from '@uncorded/transport';
import type { LeaseCaller } from './kind.js';

/** The holder gives up this share of a lifetime early, for clocks that run at different rates. */
const DRIFT = 0.01;
/** It renews once this share of a lifetime has passed. */
const RENEWAL = 1 / 3;
const RETRY_MS = 100;

export interface Terms {
  readonly name: string;
  readonly fence: number;
  readonly ttl: number;
  /** On the monotonic clock. The group counts from later, so the holder always gives up first. */
  readonly askedAtMs: number;
}

/** The right to something that only one in the cluster may do. It renews itself until it is released. */
export class Lease implements AsyncDisposable {
  readonly name: string;
  /** Above that of every earlier holder. Pass it to whatever must refuse a holder that is late. */
  readonly fence: number;
  readonly #ttl: number;
  readonly #clock: Clock;
  readonly #caller: LeaseCaller;
  readonly #ending = new AbortController();
  /** The signal's listeners run in the AsyncLocalStorage context of the holder, whoever ends it. */
  readonly #abort = AsyncLocalStorage.bind((reason: Error) => this.#ending.abort(reason));
  #heldUntilMs = 0;
  #timers: Timer[] = [];
  #released: Promise<void> | undefined;

  constructor(clock: Clock, caller: LeaseCaller, { name, fence, ttl, askedAtMs }: Terms) {
    this.name = name;
    this.fence = fence;
    this.#ttl = ttl;
    this.#clock = clock;
    this.#caller = caller;
    this.#extend(askedAtMs);
  }

  /** Reads the clock, so it is false at once after a long pause or a suspension. */
  get held(): boolean {
    if (this.#clock.monotonic() >= this.#heldUntilMs) this.lose('it was not renewed in time');
    return !this.signal.aborted;
  }

  /** Aborts when the lease is lost or released. */
  get signal(): AbortSignal {
    return this.#ending.signal;
  }

  /** Never rejects: a lease that the group does not hear of again simply runs out. */
  release(): Promise<void> {
    if (this.signal.aborted) return this.#released ?? Promise.resolve();
    // Set first: a listener of the signal may release it too.
    this.#released = this.#tellGroup();
    this.#end(new UncordedError('LEASE_ENDED', 'The lease was released.'));
    return this.#released;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.release();
  }

  /** Ends it without a word to the group. */
  lose(why: string): void {
    if (!this.signal.aborted)
      this.#end(new UncordedError('LEASE_ENDED', `The lease was lost: ${why}.`));
  }

  async #tellGroup(): Promise<void> {
    const timeoutMs = Math.min(DEFAULT_TIMEOUT_MS, this.#ttl);
    await this.#caller
      .call({ op: 'release', lease: this.name, fence: this.fence }, timeoutMs)
      .catch(() => {});
  }

  #end(reason: UncordedError): void {
    for (const timer of this.#timers) timer.cancel();
    this.#abort(reason);
  }

  #extend(askedAtMs: number): void {
    const nowMs = this.#clock.monotonic();
    this.#heldUntilMs = askedAtMs + this.#ttl * (1 - DRIFT);
    for (const timer of this.#timers) timer.cancel();
    this.#timers = [
      this.#clock.after(Math.max(0, askedAtMs + this.#ttl * RENEWAL - nowMs), () => this.#renew()),
      this.#clock.after(Math.max(0, this.#heldUntilMs - nowMs), () =>
        this.lose('it was not renewed in time'),
      ),
    ];
  }

  async #renew(): Promise<void> {
    if (!this.held) return;
    const askedAtMs = this.#clock.monotonic();
    const operation = { op: 'renew', lease: this.name, fence: this.fence, ttl: this.#ttl } as const;
    const result = await this.#caller
      .call(operation, this.#heldUntilMs - askedAtMs)
      .catch(() => undefined);
    // Once it has lapsed it stays lost, even if the group has renewed it.
    if (!this.held) return;
    if (!result) this.#timers.push(this.#clock.after(RETRY_MS, () => this.#renew()));
    else if (result.ok) this.#extend(askedAtMs);
    else this.lose('the group no longer knows it');
  }
}
