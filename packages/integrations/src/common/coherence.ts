import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { type ErrorCode, hasCode } from '@uncorded/error';
import type { Db } from '@uncorded/member';
import { PauseWatch } from './pause-watch.js';

/** How long the write of a new key waits for a peer that does not answer. A miss there catches up. */
const BRIEF_WAIT_MS = 250;
/** A member that was frozen or cut off for longer catches up before it answers. */
const MAX_AGE_MS = 1000;
/** How long any other change waits. By then that peer's view is too old to be served. */
const FULL_WAIT_MS = BRIEF_WAIT_MS + MAX_AGE_MS;
/** Time for a member that wakes to link again and catch up, or to find that its peers have gone. */
const WAKE_TIMEOUT_MS = 15_000;
/** Without voters, how long a miss waits when no peer answers. */
const MISS_TIMEOUT_MS = 1000;
/** Misses share one sync in this time, so that made-up ids cannot keep the peers busy. */
const MISS_INTERVAL_MS = 10;

export const hasVoters = (db: Db) => db.quorum().state !== 'off';

/**
 * Makes local data behave for requests that are spread over the members: what one response has
 * confirmed, the next request sees. A member that is cut off refuses, and a silent peer fails nothing.
 */
export class Coherence {
  readonly #db: Db;
  readonly #hasVoters: boolean;
  readonly #pauses: PauseWatch | undefined;
  #introduction: Promise<void> | undefined;
  #nextMissSync: Promise<void> | undefined;
  #missSyncedAtMs = -Infinity;

  constructor(db: Db) {
    this.#db = db;
    this.#hasVoters = hasVoters(db);
    // At once, while its peers answer. A failure is for the next request to meet.
    if (!this.#hasVoters) this.#pauses = new PauseWatch(() => this.refresh().catch(() => {}));
  }

  /** To be awaited after a write, before its response is sent. */
  async confirm({ isNew = false } = {}): Promise<void> {
    const db = this.#db;
    const toAll = db.flush({ peers: 'all', timeout: isNew ? BRIEF_WAIT_MS : FULL_WAIT_MS });
    if (this.#hasVoters) {
      // The majority decides, and waits out a moment in which this member has none.
      await Promise.all([
        toAll.catch(unless('TIMEOUT', 'CUT_OFF')),
        db.flush({ peers: 'majority' }),
      ]);
      return;
    }
    await toAll.catch((error) => {
      unless('TIMEOUT')(error);
      // It takes seconds to find peers dead, and their silence may be this member's own cut.
      return db.sync({ peers: 'half' });
    });
  }

  /** Gives what `look` finds in fresh data. If that is `undefined`, it syncs and looks once more. */
  async read<T>(look: () => T | undefined): Promise<T | undefined> {
    await this.refresh();
    const found = look();
    if (found !== undefined) return found;
    await this.catchUp();
    return look();
  }

  /**
   * Resolves once this member has made up for its start, and for any pause or cut of over a
   * second. It rejects rather than let old data be read.
   */
  async refresh(): Promise<void> {
    this.#introduction ??= this.#introduce();
    await this.#introduction;
    // Its peers stop waiting for it as it leaves, so no earlier view will do.
    if (this.#db.closing.aborted) await this.#db.sync({ peers: 'all' });
    if (this.#hasVoters) return this.#db.sync({ maxAge: MAX_AGE_MS });
    const maxAge = this.#pauses?.msSincePause();
    // With all, since the first to answer may have slept through the same pause.
    if (maxAge !== undefined)
      await this.#db.sync({ peers: 'all', maxAge, timeout: WAKE_TIMEOUT_MS });
    await this.#db.sync({ peers: 'half', maxAge: MAX_AGE_MS });
  }

  /** Resolves once this member shows every write that was confirmed before the call. */
  catchUp(): Promise<void> {
    this.#nextMissSync ??= this.#syncInTurn();
    return this.#nextMissSync;
  }

  /** One peer makes a member ready. The others wait for it to confirm a change only once they have met it. */
  async #introduce(): Promise<void> {
    await this.#db.ready;
    await this.#db.sync({ peers: 'all', timeout: MAX_AGE_MS }).catch(unless('TIMEOUT', 'CUT_OFF'));
  }

  async #syncInTurn(): Promise<void> {
    const waitMs = this.#missSyncedAtMs + MISS_INTERVAL_MS - performance.now();
    await (waitMs > 0 && sleep(waitMs));
    this.#nextMissSync = undefined;
    this.#missSyncedAtMs = performance.now();
    await this.#db.ready;
    if (this.#hasVoters) return this.#db.sync();
    await this.#db.sync({ timeout: MISS_TIMEOUT_MS }).catch(unless('TIMEOUT'));
    // The timeout may have been this member's own pause.
    await this.refresh();
  }
}

function unless(...codes: [ErrorCode, ...ErrorCode[]]) {
  return (error: unknown): void => {
    if (!hasCode(error, ...codes)) throw error;
  };
}
