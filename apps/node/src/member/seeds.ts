import { codeOf, messageOf } from '../errors.js';
import type { MemberContext } from './context.js';
import { provesAbsence } from './readiness.js';
import { Retry } from './retry.js';

export interface SeedEvents {
  /** Links to whoever is at the address, and resolves with that member's id. */
  knock(address: string): Promise<string>;
  isLive(id: string): boolean;
  tried(address: string, isSettled: boolean): void;
}

interface Seed {
  readonly retry: Retry;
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

  add(address: string): void {
    if (this.#seeds.has(address)) return;
    const seed: Seed = { retry: new Retry(this.#context, () => this.#knock(address, seed)) };
    this.#seeds.set(address, seed);
    seed.retry.startNow();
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
      seed.memberId = await this.#events.knock(address);
      seed.retry.stop();
      this.review();
      this.#events.tried(address, true);
    } catch (error) {
      if (this.#seeds.get(address) !== seed) return;
      const code = codeOf(error);
      // A name that leads to this member today may lead to a peer tomorrow, so it is kept.
      if (code !== 'SELF') {
        const fields = { address, code, reason: messageOf(error) };
        this.#context.throttled.warn(address, fields, 'cannot link to a seed, and will retry');
      }
      this.#events.tried(address, provesAbsence(error));
    }
  }
}
