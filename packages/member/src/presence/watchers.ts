import { AsyncLocalStorage } from 'node:async_hooks';
import { isPromise } from 'node:util/types';
import { rules, type StoreLimits } from '@uncorded/store';
import { PrefixMap } from '../topics/prefix-map.js';
import { bytesOf, type Entry } from './entry.js';
import { type PresenceEntry, type Roster, shown } from './roster.js';

/** Each change carries all of its key's entries. Past either bound, a key's changes in one turn merge. */
const MAX_ENTRIES_UNMERGED = 32;
const MAX_PENDING_BYTES = 4 * 1024 * 1024;
const OVERHEAD_BYTES = 128;

export interface PresenceChange<T = unknown> {
  /** `join` is for a key's first entry, and `leave` for its last. */
  type: 'join' | 'update' | 'leave';
  key: string;
  /** All of the key's entries after the change. */
  entries: PresenceEntry<T>[];
}

export interface PresenceWatchOptions {
  prefix?: string;
  /** First reports a `join` for each key that is there already. */
  initial?: boolean;
  signal?: AbortSignal;
}

interface Watcher {
  readonly listener: (change: PresenceChange) => unknown;
  readonly end: () => void;
  isActive: boolean;
}

interface Notice {
  readonly watchers: Watcher[];
  readonly type: PresenceChange['type'];
  readonly key: string;
  readonly entries: Entry[];
}

/** Tells listeners of changes, in order, once the call or the frame that made them is done. */
export class PresenceWatchers {
  readonly #roster: Roster;
  readonly #limits: StoreLimits;
  readonly #onError: (error: unknown) => void;
  /** By prefix too, or a watch for each room would be asked about every change. */
  readonly #byName = new Map<string, PrefixMap<Set<Watcher>>>();
  /** By name and key: whether the key was present before the changes that merge. */
  readonly #merging = new Map<string, Map<string, boolean>>();
  #pending: Notice[] = [];
  #pendingBytes = 0;
  #count = 0;
  #isDue = false;

  constructor(roster: Roster, limits: StoreLimits, onError: (error: unknown) => void) {
    this.#roster = roster;
    this.#limits = limits;
    this.#onError = onError;
  }

  add(name: string, listener: Watcher['listener'], options?: PresenceWatchOptions): () => void {
    rules.checkListener(listener);
    const known = ['prefix', 'initial', 'signal'] as const;
    const { prefix = '', initial, signal } = rules.checkOptions(options, known);
    if (signal?.aborted) return () => {};
    rules.checkRoom(this.#count, 'maxWatchers', this.#limits);
    // Earlier changes are no news to this watcher.
    this.#endMerging();
    const byPrefix = this.#byName.get(name) ?? new PrefixMap<Set<Watcher>>();
    const all = byPrefix.get(prefix) ?? new Set();
    const end = () => {
      if (!all.delete(watcher)) return;
      watcher.isActive = false;
      this.#count--;
      if (all.size === 0) byPrefix.delete(prefix);
      if (byPrefix.size === 0) this.#byName.delete(name);
      signal?.removeEventListener('abort', end);
    };
    const watcher = { listener: AsyncLocalStorage.bind(listener), end, isActive: true };
    byPrefix.set(prefix, all.add(watcher));
    this.#byName.set(name, byPrefix);
    this.#count++;
    signal?.addEventListener('abort', end);
    for (const key of initial ? this.#roster.keysOf(name, prefix) : []) {
      this.#queue([watcher], name, key, false);
    }
    return end;
  }

  changed(name: string, key: string, wasPresent: boolean): void {
    if (!this.#byName.has(name)) return;
    const { size } = this.#roster.entriesOf(name, key);
    const merging = this.#merging.get(name);
    if (merging?.has(key)) {
      if (size === 0 && !merging.get(key)) merging.delete(key);
    } else if (size > MAX_ENTRIES_UNMERGED || this.#pendingBytes > MAX_PENDING_BYTES) {
      this.#merging.set(name, (merging ?? new Map()).set(key, wasPresent));
      this.#deliverSoon();
    } else {
      this.#queue(this.#watchersOf(name, key), name, key, wasPresent);
    }
  }

  close(): void {
    for (const byPrefix of this.#byName.values())
      for (const all of byPrefix.values()) for (const { end } of all) end();
  }

  #watchersOf(name: string, key: string): Watcher[] {
    const watchers: Watcher[] = [];
    for (const all of this.#byName.get(name)?.matching(key) ?? [])
      for (const watcher of all) watchers.push(watcher);
    return watchers;
  }

  #queue(watchers: Watcher[], name: string, key: string, wasPresent: boolean): void {
    if (watchers.length === 0) return;
    const entries = Array.from(this.#roster.entriesOf(name, key), (entry) => ({ ...entry }));
    const type = entries.length === 0 ? 'leave' : wasPresent ? 'update' : 'join';
    this.#pending.push({ watchers, type, key, entries });
    this.#pendingBytes += OVERHEAD_BYTES * (watchers.length + entries.length);
    for (const entry of entries) this.#pendingBytes += bytesOf(entry);
    this.#deliverSoon();
  }

  #endMerging(): void {
    for (const [name, keys] of this.#merging) {
      for (const [key, wasPresent] of keys) {
        this.#queue(this.#watchersOf(name, key), name, key, wasPresent);
      }
    }
    this.#merging.clear();
  }

  #deliverSoon(): void {
    if (!this.#isDue) queueMicrotask(() => this.#deliver());
    this.#isDue = true;
  }

  #deliver(): void {
    this.#endMerging();
    const pending = this.#pending;
    this.#pending = [];
    this.#pendingBytes = 0;
    this.#isDue = false;
    for (const notice of pending) {
      for (const watcher of notice.watchers) if (watcher.isActive) this.#tell(watcher, notice);
    }
  }

  #tell({ listener }: Watcher, { type, key, entries }: Notice): void {
    try {
      const result = listener({ type, key, entries: shown(entries) });
      if (isPromise(result)) result.catch(this.#onError);
    } catch (error) {
      this.#onError(error);
    }
  }
}
