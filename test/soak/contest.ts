import { expect } from 'vitest';
import { Voters } from './voters.js';

/** Processes that race for atomic keys, and all that they were told. */
export class Contest extends Voters {
  protected readonly program = 'test/soak/contender.mjs';
  #told = new Map();
  #contradictions = [];
  #stored;

  /** Every answer about a key must have named the same value, and the group must still hold that. */
  async verdict() {
    const told = [...this.#told];
    this.members[0].child.send('read');
    await this.until(this.members, () => this.#stored);
    const lost = told.filter(([key, value]) => this.#stored.get(key) !== value);
    console.log({ keys: told.length, answers: this.answers, failures: this.failures });
    expect(this.answers, 'keys were contested').toBeGreaterThan(told.length);
    return { contradictions: this.#contradictions, lost };
  }

  protected told(_, { stored, key, offered, won, value }) {
    if (stored) {
      this.#stored = stored;
      return;
    }
    // No value is offered twice, so a second winner names another value.
    const first = this.#told.get(key) ?? value;
    this.#told.set(key, first);
    if (value !== first || won !== (value === offered)) {
      this.#contradictions.push({ key, first, offered, won, value });
    }
  }
}
