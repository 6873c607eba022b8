import { checkOptions } from '@uncorded/error/internal';
import { SuspendAwareClock } from '@uncorded/transport/internal';
import { type AtomicCallOptions, checkWait, type HandleContext } from '../handle.js';
import { DEFAULT_MAJORITY_MS } from '../table/fields.js';
import type { ErrorClass } from '../table/query.js';
import { type Grant, giveBack, Lease, type LeaseCalls } from './lease.js';
import { lease as operations } from './operations.js';

export interface LeaseOptions extends AtomicCallOptions {
  /** How long it outlives a holder that stops renewing it, in milliseconds. The default is 10,000. */
  ttl?: number;
  /** How long to wait while another holds it. The default is 0. */
  wait?: number;
}

const DEFAULT_TTL_MS = 10_000;
/** A recovery waits out the longest lease, so none may be endless. */
const MAX_TTL_MS = 86_400_000;

export function checkLeaseTtl(ttl: unknown, Failure: ErrorClass): number {
  if (ttl === undefined) return DEFAULT_TTL_MS;
  if (typeof ttl === 'number' && ttl >= 1 && ttl <= MAX_TTL_MS) return ttl;
  throw new Failure(
    'INVALID_OPTION',
    `A lease's ttl must be from 1 to ${MAX_TTL_MS} milliseconds.`,
  );
}

/** Gets leases, and keeps those that this member or client holds. */
export class Leases {
  readonly #context: HandleContext;
  readonly #calls: LeaseCalls;
  readonly #held = new Set<Lease>();
  #isClosing = false;

  constructor(context: HandleContext, calls: LeaseCalls) {
    // The group's time goes on while this machine is suspended.
    this.#context = { ...context, clock: new SuspendAwareClock(context.clock) };
    this.#calls = calls;
  }

  get count(): number {
    return this.#held.size;
  }

  /** `undefined` if another still holds it after `wait`. At least half of its lifetime is left. */
  async acquire(name: string, options?: LeaseOptions): Promise<Lease | undefined> {
    const { clock, Failure } = this.#context;
    const checked = checkOptions(options, operations.acquire.optionNames as never[], Failure);
    const ttl = checkLeaseTtl(checked.ttl, Failure);
    const wait = checkWait('wait', checked.wait ?? 0, Failure);
    const timeout = checkWait('timeout', checked.timeout ?? DEFAULT_MAJORITY_MS, Failure);
    const waitEndsAtMs = clock.monotonic() + wait;
    do {
      this.#checkOpen();
      const askedAtMs = clock.monotonic();
      const call = { ...checked, ttl, wait: Math.max(0, waitEndsAtMs - askedAtMs) };
      const granted = await this.#calls.acquire({ name }, call);
      if (!granted) return undefined;
      const grant = { name, fence: granted.fence, ttl };
      const lease = await this.#hold(grant, askedAtMs, timeout, checked.signal);
      if (lease) return lease;
    } while (clock.monotonic() < waitEndsAtMs + timeout);
    throw new Failure(
      'LEASE_ENDED',
      `The lease ran out before its answer came. Give it a ttl above ${ttl} ms.`,
    );
  }

  loseAll(why: string): void {
    for (const lease of this.#held) lease.lose(why);
  }

  /** No more are acquired until `resume`. */
  async releaseAll(): Promise<void> {
    this.#isClosing = true;
    await Promise.all([...this.#held].map((lease) => lease.release()));
  }

  resume(): void {
    this.#isClosing = false;
  }

  /** A grant that was long on its way may have little of its lifetime left, so it is renewed first. */
  async #hold(grant: Grant, grantAskedAtMs: number, timeout: number, signal?: AbortSignal) {
    const { clock } = this.#context;
    const { name, fence, ttl } = grant;
    const endsAtMs = clock.monotonic() + timeout;
    let askedAtMs = grantAskedAtMs;
    let lease: Lease | undefined;
    try {
      while (clock.monotonic() - askedAtMs >= ttl / 2) {
        askedAtMs = clock.monotonic();
        if (askedAtMs > endsAtMs) return undefined;
        const renewed = await this.#calls.renew({ name, fence }, { ttl, timeout, signal });
        if (renewed === undefined) return undefined;
      }
      this.#checkOpen();
      lease = new Lease(this.#context, this.#calls, grant, askedAtMs);
      this.#held.add(lease);
      lease.signal.addEventListener('abort', () => this.#held.delete(lease!));
      return lease;
    } finally {
      if (!lease) await giveBack(this.#calls, grant);
    }
  }

  #checkOpen(): void {
    if (this.#isClosing)
      throw new this.#context.Failure('CLOSED', 'It is closed, and holds no lease.');
  }
}
