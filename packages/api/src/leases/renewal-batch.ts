import { setMaxListeners } from 'node:events';
import { codeOf } from '@uncorded/error';
import type { Clock, Timer } from '@uncorded/transport';
import { MAX_WAIT_MS } from '../table/field.js';
import type { Grant, LeaseCalls, Tenure } from './lease.js';
import { MAX_RENEWAL_CHARACTERS, MAX_RENEWALS } from './operations.js';

const RETRY_MS = 100;

/** Leases of about the same ttl, which share one timer and one call. All are renewed when the first is due. */
export class RenewalBatch {
  readonly #clock: Clock;
  readonly #calls: LeaseCalls;
  readonly #tenures = new Set<Tenure>();
  #characters = 0;
  #alarm: { atMs: number; timer: Timer } | undefined;
  /** Of the renewal that is under way. */
  #renewing: AbortController | undefined;
  #retryAtMs = 0;

  constructor(clock: Clock, calls: LeaseCalls) {
    this.#clock = clock;
    this.#calls = calls;
  }

  get isEmpty(): boolean {
    return this.#tenures.size === 0;
  }

  hasRoomFor({ name }: Grant): boolean {
    return (
      this.#tenures.size < MAX_RENEWALS && this.#characters + name.length <= MAX_RENEWAL_CHARACTERS
    );
  }

  add(tenure: Tenure): void {
    this.#tenures.add(tenure);
    this.#characters += tenure.grant.name.length;
    this.#wakeBy(this.#nextStepOf(tenure));
  }

  delete(tenure: Tenure): void {
    this.#tenures.delete(tenure);
    this.#characters -= tenure.grant.name.length;
    if (!this.isEmpty) return;
    this.#alarm?.timer.cancel();
    this.#renewing?.abort();
  }

  #nextStepOf({ renewsAtMs, lapsesAtMs }: Tenure): number {
    return this.#renewing
      ? lapsesAtMs
      : Math.min(lapsesAtMs, Math.max(renewsAtMs, this.#retryAtMs));
  }

  #wakeBy(atMs: number): void {
    if (atMs >= (this.#alarm?.atMs ?? Infinity)) return;
    const delayMs = Math.max(0, atMs - this.#clock.monotonic());
    this.#alarm?.timer.cancel();
    this.#alarm = { atMs, timer: this.#clock.after(delayMs, () => this.#step()) };
  }

  /** Ends those that have lapsed, starts a renewal if one is due, and sets the timer. */
  #step(): void {
    const nowMs = this.#clock.monotonic();
    this.#alarm?.timer.cancel();
    this.#alarm = undefined;
    for (const tenure of this.#tenures) tenure.isHeld(nowMs);
    const held = [...this.#tenures];
    const nextAtMs = () => Math.min(...held.map((it) => this.#nextStepOf(it)));
    if (nextAtMs() <= nowMs) void this.#renew(held, nowMs);
    this.#wakeBy(nextAtMs());
  }

  async #renew(tenures: Tenure[], askedAtMs: number): Promise<void> {
    this.#renewing = new AbortController();
    // Where leases are renewed one by one, each call listens to it.
    setMaxListeners(0, this.#renewing.signal);
    const leftMs = Math.min(...tenures.map((it) => it.lapsesAtMs)) - askedAtMs;
    const call = { timeout: Math.min(leftMs, MAX_WAIT_MS), signal: this.#renewing.signal };
    const grants = tenures.map(({ grant }) => grant);
    const ended = await this.#ask(grants, call).then(
      (fences) => new Set(fences),
      () => {},
    );
    const nowMs = this.#clock.monotonic();
    this.#renewing = undefined;
    if (!ended) this.#retryAtMs = nowMs + RETRY_MS;
    for (const tenure of tenures) {
      if (!tenure.isHeld(nowMs) || !ended) continue;
      if (ended.has(tenure.grant.fence)) tenure.lose('the group no longer knows it');
      else tenure.askedAtMs = askedAtMs;
    }
    this.#step();
  }

  /** Gives the fences that have ended. */
  async #ask(grants: Grant[], call: { timeout: number; signal: AbortSignal }): Promise<number[]> {
    try {
      if (grants.length > 1) return (await this.#calls.renewMany({ body: grants }, call)).ended;
    } catch (error) {
      // A client's member may be of a release that has no such route.
      if (codeOf(error) !== 'METHOD_NOT_ALLOWED') throw error;
    }
    const outcomes = await Promise.all(
      grants.map(({ name, fence, ttl }) => this.#calls.renew({ name, fence }, { ...call, ttl })),
    );
    return grants.flatMap(({ fence }, at) => (outcomes[at] === undefined ? fence : []));
  }
}
