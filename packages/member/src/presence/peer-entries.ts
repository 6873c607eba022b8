import { rules } from '@uncorded/store';
import type { Entry } from './entry.js';
import { TRACKED_KEYS_CEILING } from './limits.js';
import type { Roster } from './roster.js';

/** A round's entries come before its removals, so for a moment there may be two full sets. */
const MAX_ENTRIES = 2 * TRACKED_KEYS_CEILING;

/** What one peer tracks. It outlasts a link, so that users do not flicker while that is replaced. */
export class PeerEntries {
  /** All of its entries have come, on some link. */
  hasBeenComplete = false;
  readonly #roster: Roster;
  readonly #byId = new Map<number, Entry>();
  /** Those from earlier links that the present one has not repeated yet. */
  #unconfirmed = new Set<number>();

  constructor(roster: Roster) {
    this.#roster = roster;
  }

  get size(): number {
    return this.#byId.size;
  }

  linkOpened(): void {
    this.#unconfirmed = new Set(this.#byId.keys());
  }

  put(entry: Entry): void {
    this.#unconfirmed.delete(entry.id);
    const known = this.#byId.get(entry.id);
    if (known) {
      this.#roster.update(known, entry.encoded);
      return;
    }
    // Links that keep breaking before they are complete must not pile up entries.
    if (this.size >= MAX_ENTRIES) this.#removeUnconfirmed();
    if (this.size >= MAX_ENTRIES) throw rules.malformed('it tracks too many keys');
    this.#byId.set(entry.id, entry);
    this.#roster.add(entry);
  }

  remove(id: number): void {
    const entry = this.#byId.get(id);
    this.#byId.delete(id);
    if (entry) this.#roster.remove(entry);
  }

  complete(): void {
    this.hasBeenComplete = true;
    this.#removeUnconfirmed();
  }

  /** Removes up to `count` entries, and returns whether any are left. */
  clear(count: number): boolean {
    let left = count;
    for (const id of this.#byId.keys()) {
      if (left-- === 0) return true;
      this.remove(id);
    }
    return false;
  }

  #removeUnconfirmed(): void {
    for (const id of this.#unconfirmed) this.remove(id);
    this.#unconfirmed.clear();
  }
}
