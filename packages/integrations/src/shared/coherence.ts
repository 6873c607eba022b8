import { codeOf } from '@uncorded/error';
import type { MemberApi } from '@uncorded/member';

/** How long a write waits for a peer that does not answer. */
const BRIEF_WAIT_MS = 250;
/** A member that was frozen or cut off for longer catches up before it answers. */
const MAX_AGE_MS = 1000;
const SYNC_TIMEOUT_MS = 1000;
/** Misses share one sync in this time, so that made-up ids cannot keep the peers busy. */
const MISS_INTERVAL_MS = 10;

export const hasVoters = (db: MemberApi) => db.quorum().state !== 'off';

/**
 * Makes local data behave for requests that are spread over the members: what one response has
 * confirmed, the next request sees. With voters it fails closed. Without, a silent peer fails nothing.
 */
export class Coherence {
  readonly #db: MemberApi;
  readonly #hasVoters: boolean;
  #nextMissSync: Promise<void> | undefined;
  #missSyncedAtMs = -Infinity;

  constructor(db: MemberApi) {
    this.#db = db;
    this.#hasVoters = hasVoters(db);
  }

  /** To be awaited after a write, before its response is sent. */
  async confirm(): Promise<void> {
    await Promise.all([
      this.#db.flush({ peers: 'all', timeout: BRIEF_WAIT_MS }).catch(unlessTimeout),
      this.#hasVoters && this.#db.flush({ peers: 'majority' }),
    ]);
  }

  /** Gives what `look` finds in fresh data. If that is `undefined`, it syncs and looks once more. */
  async read<T>(look: () => T | undefined): Promise<T | undefined> {
    await this.refresh();
    const found = look();
    if (found !== undefined) return found;
    await this.catchUp();
    return look();
  }

  /** Resolves once this member's data is no more than a second old. A busy one need not wait. */
  refresh(): Promise<void> {
    return this.#sync(MAX_AGE_MS);
  }

  /** Resolves once this member shows every write that was confirmed before the call. */
  catchUp(): Promise<void> {
    this.#nextMissSync ??= this.#syncInTurn();
    return this.#nextMissSync;
  }

  async #syncInTurn(): Promise<void> {
    const waitMs = this.#missSyncedAtMs + MISS_INTERVAL_MS - performance.now();
    await (waitMs > 0 && new Promise((resolve) => setTimeout(resolve, waitMs)));
    this.#nextMissSync = undefined;
    this.#missSyncedAtMs = performance.now();
    await this.#sync(0);
  }

  #sync(maxAge: number): Promise<void> {
    return this.#hasVoters
      ? this.#db.sync({ maxAge })
      : this.#db.sync({ maxAge, timeout: SYNC_TIMEOUT_MS }).catch(unlessTimeout);
  }
}

function unlessTimeout(error: unknown): void {
  if (codeOf(error) !== 'TIMEOUT') throw error;
}
