import type { Clock } from '@uncorded/transport';
import type { KeyOwners } from '../owners/key-owners.js';
import type { Asker } from '../owners/service.js';

/** Ample time for a change to reach every copy. */
const DOUBT_MS = 1000;

/** The keys that were just refunded or reset. A member's copy may not show that yet, so it must not refuse them. */
export class Doubts {
  readonly #clock: Clock;
  readonly #asker: Asker<null, null>;
  #recent = new Set<string>();
  #older = new Set<string>();
  #isAging = false;

  constructor(owners: KeyOwners, clock: Clock) {
    this.#clock = clock;
    this.#asker = owners.serve({
      name: 'doubt',
      isQuestion: (value) => value === null,
      isAnswer: (value) => value === null,
      answer: (key) => {
        this.add(key);
        return null;
      },
    });
  }

  has(key: string): boolean {
    return this.#isAging && (this.#recent.has(key) || this.#older.has(key));
  }

  add(key: string): void {
    this.#recent.add(key);
    if (!this.#isAging) this.#ageLater();
  }

  /** Resolves once each of these members doubts the key, or is passed over. */
  async spread(key: string, members: readonly { id: string }[]): Promise<void> {
    this.add(key);
    // The change has been made, even if this member closes meanwhile.
    await Promise.allSettled(members.map(({ id }) => this.#asker.askMember(id, key, null)));
  }

  #ageLater(): void {
    this.#isAging = true;
    this.#clock.after(DOUBT_MS, () => {
      this.#older = this.#recent;
      this.#recent = new Set();
      this.#isAging = false;
      if (this.#older.size > 0) this.#ageLater();
    });
  }
}
