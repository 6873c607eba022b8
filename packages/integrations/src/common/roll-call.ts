// Not the global, which a test runner may have replaced.
import { performance } from 'node:perf_hooks';
import type { Db, MemberInfo } from '@uncorded/member';

const ANSWER_TIMEOUT_MS = 250;
/** A member that went silent may be behind a partition. Deletes outlast one of this length. */
const MISSED_FOR_MS = 86_400_000;

interface Deletable {
  wasStored(key: string): boolean;
  delete(key: string): unknown;
}

/** Asks every member for its data, to tell a key that nobody has from one that has not arrived. */
export class RollCall {
  static readonly #byMember = new WeakMap<Db, RollCall>();

  readonly #db: Db;
  /** When each was declared dead, the oldest first. By address, since a restart changes the id. */
  readonly #missedSinceMs = new Map<string, number>();

  static of(db: Db): RollCall {
    const rollCall = RollCall.#byMember.get(db) ?? new RollCall(db);
    RollCall.#byMember.set(db, rollCall);
    return rollCall;
  }

  private constructor(db: Db) {
    this.#db = db;
    for (const member of db.members()) this.#note(member);
    db.on('member', (member) => this.#note(member));
  }

  /** Resolves with whether this member now holds all that any member does. It never rejects. */
  async take(): Promise<boolean> {
    try {
      await this.#db.ready;
      await this.#db.sync({ peers: 'all', timeout: ANSWER_TIMEOUT_MS });
    } catch {
      return false;
    }
    const nowMs = performance.now();
    for (const [address, sinceMs] of this.#missedSinceMs) {
      if (nowMs - sinceMs < MISSED_FOR_MS && !this.#isReplaced(address)) return false;
      this.#missedSinceMs.delete(address);
    }
    return true;
  }

  /**
   * A delete leaves a marker for a day, and any guest can log out. So a key that this member has
   * never stored is deleted only if another has it, or if one that did not answer may.
   */
  async deleteIfStored(from: Deletable, key: string): Promise<void> {
    const isAbsent = !from.wasStored(key) && (await this.take()) && !from.wasStored(key);
    if (!isAbsent) from.delete(key);
  }

  #note({ address, status }: MemberInfo): void {
    this.#missedSinceMs.delete(address);
    if (status === 'dead') this.#missedSinceMs.set(address, performance.now());
  }

  /** A new process can be seen at an address before the old one is declared dead. */
  #isReplaced(address: string): boolean {
    return this.#db.members().some((it) => it.address === address && it.status === 'alive');
  }
}
