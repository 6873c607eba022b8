import { encoding } from '@uncorded/store';
import { SortedKeys } from '@uncorded/store/internal';
import type { Entry } from './entry.js';

export interface PresenceEntry<T = unknown> {
  value: T;
  /** The `id` of the member that tracks it. */
  member: string;
}

interface Group {
  readonly byKey: Map<string, Set<Entry>>;
  readonly keys: SortedKeys;
}

const NONE: ReadonlySet<Entry> = new Set();

/** Every entry that shows on this member, by name and key. A name with no entry takes no memory. */
export class Roster {
  entryCount = 0;
  readonly #groups = new Map<string, Group>();
  readonly #onChange: (name: string, key: string, wasPresent: boolean) => void;

  constructor(onChange: (name: string, key: string, wasPresent: boolean) => void) {
    this.#onChange = onChange;
  }

  add(entry: Entry): void {
    const { name, key } = entry;
    const group: Group = this.#groups.get(name) ?? { byKey: new Map(), keys: new SortedKeys() };
    const others = group.byKey.get(key);
    this.#groups.set(name, group);
    group.byKey.set(key, (others ?? new Set<Entry>()).add(entry));
    if (!others) group.keys.put(key, true);
    this.entryCount++;
    this.#onChange(name, key, others !== undefined);
  }

  /** Returns whether the value differs. */
  update(entry: Entry, encoded: string): boolean {
    if (entry.encoded === encoded) return false;
    entry.encoded = encoded;
    this.#onChange(entry.name, entry.key, true);
    return true;
  }

  remove(entry: Entry): void {
    const { name, key } = entry;
    const { byKey, keys } = this.#groups.get(name)!;
    const entries = byKey.get(key)!;
    entries.delete(entry);
    if (entries.size === 0) {
      byKey.delete(key);
      keys.put(key, false);
    }
    if (byKey.size === 0) this.#groups.delete(name);
    this.entryCount--;
    this.#onChange(name, key, true);
  }

  /** Tells nobody. */
  clear(): void {
    this.#groups.clear();
    this.entryCount = 0;
  }

  entriesOf(name: string, key: string): ReadonlySet<Entry> {
    return this.#groups.get(name)?.byKey.get(key) ?? NONE;
  }

  sizeOf(name: string): number {
    return this.#groups.get(name)?.byKey.size ?? 0;
  }

  /** In order, and the roster may change meanwhile. */
  keysOf(name: string, prefix: string): Iterable<string> {
    return this.#groups.get(name)?.keys.withPrefix(prefix) ?? [];
  }

  keysFrom(name: string, first: string): Iterable<string> {
    return this.#groups.get(name)?.keys.from(first) ?? [];
  }

  list(): { name: string; size: number }[] {
    return Array.from(this.#groups, ([name, { byKey }]) => ({ name, size: byKey.size }));
  }
}

/** As users see them: fresh copies, in an order that is the same on every member. */
export function shown<T>(entries: Iterable<Entry>): PresenceEntry<T>[] {
  return [...entries]
    .sort((a, b) => (a.member === b.member ? a.id - b.id : a.member < b.member ? -1 : 1))
    .map(({ encoded, member }) => ({
      value: (encoded ? encoding.decode(encoded) : undefined) as T,
      member,
    }));
}
