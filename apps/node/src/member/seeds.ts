import { codeOf, messageOf } from '../errors.js';
import type { MemberContext } from './context.js';
import { provesAbsence } from './readiness.js';
import { Retry } from './retry.js';

export interface SeedEvents {
  /** Links to whoever is at the address, and resolves with that member's id. */
  knock(address: string, isRecalled: boolean): Promise<string>;
  isLive(id: string): boolean;
  tried(address: string, isSettled: boolean): void;
  /** The member at a recalled address has left the cluster on purpose. */
  left(address: string): void;
}

interface Seed {
  readonly retry: Retry;
  /** It comes from the disk, and not from the options. */
  readonly isRecalled: boolean;
  /** The member that answered there, for as long as it lives. */
  memberId?: string;
}

/** Knocks at each seed for ever, resting only while the member that was found there lives. */
export class Seeds {
  readonly #context: MemberContext;
  readonly #events: SeedEvents;
  readonly #seeds = new Map<string, Seed>();

  constructor(context: MemberContext, events: SeedEvents) {
    this.#context = context;
    this.#events = events;
  }

  add(address: string, { isRecalled = false } = {}): void {
    if (this.#seeds.has(address)) return;
    const retry = new Retry(this.#context, () => this.#knock(address, seed));
    const seed: Seed = { retry, isRecalled };
    this.#seeds.set(address, seed);
    seed.retry.startNow();
  }

  /** Gives up an address, unless the options name it. */
  forgetRecalled(address: string): void {
    const seed = this.#seeds.get(address);
    if (!seed?.isRecalled) return;
    seed.retry.stop();
    this.#seeds.delete(address);
    this.#events.tried(address, true);
  }

  /** Takes up again the seeds whose member has gone. */
  review(): void {
    for (const seed of this.#seeds.values()) {
      if (seed.memberId === undefined || this.#events.isLive(seed.memberId)) continue;
      seed.memberId = undefined;
      seed.retry.start();
    }
  }

  clear(): void {
    for (const { retry } of this.#seeds.values()) retry.stop();
    this.#seeds.clear();
  }

  async #knock(address: string, seed: Seed): Promise<void> {
    try {
      seed.memberId = await this.#events.knock(address, seed.isRecalled);
      seed.retry.stop();
      this.review();
      this.#events.tried(address, true);
    } catch (error) {
      if (this.#seeds.get(address) !== seed) return;
      const code = codeOf(error);
      if (seed.isRecalled && code === 'LEFT') {
        this.#events.left(address);
        return;
      }
      const isAbsent = provesAbsence(error);
      // A name that leads to this member today may lead to a peer tomorrow, so it is kept.
      const isRoutine = code === 'SELF' || code === 'LOADING' || (seed.isRecalled && isAbsent);
      if (!isRoutine) {
        const fields = { address, code, reason: messageOf(error) };
        const what = seed.isRecalled ? 'a stored peer' : 'a seed';
        this.#context.throttled.warn(address, fields, `cannot link to ${what}, and will retry`);
      }
      this.#events.tried(address, isAbsent);
    }
  }
}
