import { codeOf } from '@uncorded/error';
import { checkOptions } from '@uncorded/error/internal';
import { SuspendAwareClock } from '@uncorded/transport/internal';
import { type AtomicCallOptions, checkWait, type HandleContext } from '../handle.js';
import { DEFAULT_MAJORITY_MS } from '../table/fields.js';
import type { ErrorClass } from '../table/query.js';
import { type Grant, type Keeper, Lease, type LeaseCalls, Tenure } from './lease.js';
import { lease as operations } from './operations.js';
import { RenewalBatch } from './renewal-batch.js';

export interface LeaseOptions extends AtomicCallOptions {
  /** How long it outlives a holder that stops renewing it, in milliseconds. The default is 10,000. */
  ttl?: number;
  /** How long to wait in line while another holds it. The default is 0. */
  wait?: number;
}

const DEFAULT_TTL_MS = 10_000;
/** A recovery waits out the longest lease, so none may be endless. */
const MAX_TTL_MS = 86_400_000;
/** For one member or client. */
const MAX_LEASES = 100_000;
const RELEASES_AT_ONCE = 1000;
/** A client's lease is granted for this long, and gets its own ttl with a renewal. */
const REMOTE_GRANT_MS = 3000;

export function checkLeaseTtl(ttl: unknown, Failure: ErrorClass): number {
  if (ttl === undefined) return DEFAULT_TTL_MS;
  if (typeof ttl === 'number' && ttl >= 1 && ttl <= MAX_TTL_MS) return ttl;
  throw new Failure(
    'INVALID_OPTION',
    `A lease's ttl must be from 1 to ${MAX_TTL_MS} milliseconds.`,
  );
}

/** Leases whose ttls differ by less than half can share a batch. */
const classOf = ({ ttl }: Grant) => Math.floor(Math.log2(ttl));

/** Gets leases, and keeps those that this member or client holds. */
export class Leases {
  readonly #keeper: Keeper;
  readonly #calls: LeaseCalls;
  readonly #maxGrantMs: number;
  readonly #held = new Map<Tenure, RenewalBatch>();
  /** The batches that may have room, by their class of ttl. */
  readonly #open = new Map<number, Set<RenewalBatch>>();
  #isClosing = false;

  /** With `isRemote` an answer can be lost on its way, and nobody would release what it granted. */
  constructor({ clock, Failure }: HandleContext, calls: LeaseCalls, { isRemote = false } = {}) {
    this.#keeper = {
      // The group's time goes on while this machine is suspended.
      clock: new SuspendAwareClock(clock),
      Failure,
      giveBack: (grant) => this.#giveBack(grant),
      ended: (tenure) => this.#forget(tenure),
    };
    this.#calls = calls;
    this.#maxGrantMs = isRemote ? REMOTE_GRANT_MS : Infinity;
  }

  get count(): number {
    return this.#held.size;
  }

  /** `undefined` if it is still not free after `wait`. At least half of its lifetime is left. */
  async acquire(name: string, options?: LeaseOptions): Promise<Lease | undefined> {
    const { clock, Failure } = this.#keeper;
    const checked = checkOptions(options, operations.acquire.optionNames as never[], Failure);
    const ttl = checkLeaseTtl(checked.ttl, Failure);
    const wait = checkWait('wait', checked.wait ?? 0, Failure);
    const timeout = checkWait('timeout', checked.timeout ?? DEFAULT_MAJORITY_MS, Failure);
    const waitEndsAtMs = clock.monotonic() + wait;
    const grantMs = Math.min(ttl, this.#maxGrantMs);
    do {
      this.#checkMayHold();
      const askedAtMs = clock.monotonic();
      const leftMs = Math.max(0, waitEndsAtMs - askedAtMs);
      const call = { timeout: checked.timeout, signal: checked.signal, ttl: grantMs, wait: leftMs };
      const granted = await this.#calls.acquire({ name }, call).catch((error) => {
        if (codeOf(error) !== 'LEASE_HELD') throw error;
      });
      if (!granted) return undefined;
      const grant = { name, fence: granted.fence, ttl };
      const countsFromMs = grantMs < ttl ? -Infinity : askedAtMs;
      const lease = await this.#hold(grant, countsFromMs, timeout, checked.signal);
      if (lease) return lease;
    } while (clock.monotonic() < waitEndsAtMs + timeout);
    throw new Failure(
      'LEASE_ENDED',
      grantMs < ttl
        ? `The lease ran out before its answer came, which took over ${grantMs} ms. Try again.`
        : `The lease ran out before its answer came. Give it a ttl above ${ttl} ms.`,
    );
  }

  /** Ends them all, or some, without a word to the group. */
  lose(why: string, isLost: (grant: Grant) => boolean = () => true): void {
    for (const tenure of this.#held.keys()) if (isLost(tenure.grant)) tenure.lose(why);
  }

  /** No more are acquired until `resume`. Those that the group is not told of in time run out. */
  async releaseAll(): Promise<void> {
    this.#isClosing = true;
    const tenures = [...this.#held.keys()];
    const told = this.#giveAllBack(tenures.map(({ grant }) => grant));
    // In the same turn, and so before any call is sent.
    for (const tenure of tenures) void tenure.release(() => told);
    await told;
  }

  resume(): void {
    this.#isClosing = false;
  }

  /** A grant that was long on its way may have little of its lifetime left, so it is renewed first. */
  async #hold(grant: Grant, grantAskedAtMs: number, timeout: number, signal?: AbortSignal) {
    const { clock } = this.#keeper;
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
      this.#checkMayHold();
      const tenure = new Tenure(this.#keeper, grant, askedAtMs);
      const batch = this.#batchFor(grant);
      this.#held.set(tenure, batch);
      batch.add(tenure);
      lease = new Lease(tenure);
      return lease;
    } finally {
      if (!lease) await this.#giveBack(grant);
    }
  }

  #batchFor(grant: Grant): RenewalBatch {
    const open = this.#openFor(grant);
    for (const batch of open) {
      if (batch.hasRoomFor(grant)) return batch;
      open.delete(batch);
    }
    const batch = new RenewalBatch(this.#keeper.clock, this.#calls);
    open.add(batch);
    return batch;
  }

  #openFor(grant: Grant): Set<RenewalBatch> {
    const open = this.#open.get(classOf(grant)) ?? new Set();
    this.#open.set(classOf(grant), open);
    return open;
  }

  #forget(tenure: Tenure): void {
    const batch = this.#held.get(tenure)!;
    this.#held.delete(tenure);
    batch.delete(tenure);
    this.#openFor(tenure.grant)[batch.isEmpty ? 'delete' : 'add'](batch);
  }

  /** Never rejects: a lease that the group does not hear of again simply runs out. */
  async #giveBack({ name, fence, ttl }: Grant): Promise<void> {
    const timeout = Math.min(DEFAULT_MAJORITY_MS, ttl);
    await this.#calls.release({ name, fence }, { timeout }).catch(() => {});
  }

  async #giveAllBack(grants: Grant[]): Promise<void> {
    const { clock } = this.#keeper;
    const endsAtMs = clock.monotonic() + DEFAULT_MAJORITY_MS;
    while (grants.length > 0 && clock.monotonic() < endsAtMs)
      await Promise.all(grants.splice(0, RELEASES_AT_ONCE).map((grant) => this.#giveBack(grant)));
  }

  #checkMayHold(): void {
    const { Failure } = this.#keeper;
    if (this.#isClosing) throw new Failure('CLOSED', 'It is closed, and holds no lease.');
    if (this.count < MAX_LEASES) return;
    throw new Failure(
      'TOO_MANY_LEASES',
      `One member or client can hold ${MAX_LEASES} leases. Release some, or let one lease cover more.`,
    );
  }
}
