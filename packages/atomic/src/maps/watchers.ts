import { AsyncLocalStorage } from 'node:async_hooks';
import { isPromise } from 'node:util/types';
import type { AtomicChange } from '@uncorded/api/internal';
import type { Clock } from '@uncorded/transport';
import { type ChangeSteps, netChanges, type RowChange } from './changes.js';
import { PrefixIndex } from './prefix-index.js';
import type { Tables } from './tables.js';
import { decoded } from './values.js';

/** About a millisecond of comparing rows. */
const STEPS_PER_SLICE = 4000;

export type Listener = (change: AtomicChange) => unknown;

export interface WatchOptions {
  prefix?: string;
  initial?: boolean;
  signal?: AbortSignal;
  /** Listeners with this get one and the same object for a change, and must not alter it. */
  sharesChanges?: boolean;
}

interface Watcher {
  readonly listener: Listener;
  readonly sharesChanges: boolean;
  /** The number of the first news that is meant for it. */
  readonly firstNews: number;
  /** What had expired when it began is no news to it, though a sweep has yet to report that. */
  expiredBy: number;
  end(): void;
}

interface News {
  readonly number: number;
  readonly map: string;
  readonly changes: RowChange | ChangeSteps;
  /** Otherwise it is for all that watch the key. */
  readonly only?: Watcher;
}

/** Tells listeners of changes, in order, once the log's work has returned. */
export class Watchers {
  readonly #all = new Set<Watcher>();
  readonly #byMap = new Map<string, PrefixIndex<Watcher>>();
  readonly #clock: Clock;
  readonly #onError: (error: unknown) => void;
  readonly #queue: News[] = [];
  #newsCount = 0;

  constructor(clock: Clock, onError: (error: unknown) => void) {
    this.#clock = clock;
    this.#onError = onError;
  }

  get count(): number {
    return this.#all.size;
  }

  /** Returns the function that ends the watch. */
  add(map: string, listener: Listener, options: WatchOptions, tables: Tables | undefined) {
    const { prefix = '', initial, signal, sharesChanges = false } = options;
    const index = this.#byMap.get(map) ?? new PrefixIndex();
    const end = () => {
      if (!this.#all.delete(watcher)) return;
      index.delete(prefix, watcher);
      if (index.isEmpty) this.#byMap.delete(map);
      signal?.removeEventListener('abort', end);
    };
    const watcher: Watcher = {
      listener: AsyncLocalStorage.bind(listener),
      sharesChanges,
      firstNews: this.#newsCount,
      expiredBy: tables?.time ?? 0,
      end,
    };
    signal?.addEventListener('abort', end);
    this.#all.add(watcher);
    index.add(prefix, watcher);
    this.#byMap.set(map, index);
    if (initial && tables) this.#enqueue(map, netChanges([], tables, map, prefix), watcher);
    return end;
  }

  changed(map: string, change: RowChange): void {
    if (this.#byMap.has(map)) this.#enqueue(map, change);
  }

  replaced(before: Tables | undefined, after: Tables): void {
    // Another group counts its time from another start.
    for (const watcher of this.#all) watcher.expiredBy = 0;
    for (const map of this.#byMap.keys()) {
      this.#enqueue(map, netChanges(before?.snapshotOf(map) ?? [], after, map));
    }
  }

  /** Ends every watch, after the changes that are due have been delivered. */
  close(): void {
    queueMicrotask(() => {
      for (const watcher of this.#all) watcher.end();
    });
  }

  #enqueue(map: string, changes: News['changes'], only?: Watcher): void {
    const length = this.#queue.push({ number: this.#newsCount++, map, changes, only });
    if (length === 1) queueMicrotask(() => this.#deliver());
  }

  /** Only walks through a map are cut into slices, so writers cannot outrun it. */
  #deliver(): void {
    let steps = 0;
    for (const [at, news] of this.#queue.entries()) {
      const { map, changes, only } = news;
      if ('row' in changes) {
        this.#tell(news, changes);
        continue;
      }
      while (only ? this.#all.has(only) : this.#byMap.has(map)) {
        if (steps++ === STEPS_PER_SLICE) {
          this.#queue.splice(0, at);
          this.#clock.soon(() => this.#deliver());
          return;
        }
        const step = changes.next();
        if (step.done) break;
        if (step.value) this.#tell(news, step.value);
      }
    }
    this.#queue.length = 0;
  }

  #tell({ number, map, only }: News, change: RowChange): void {
    const { type, row } = change;
    let shared: AtomicChange | undefined;
    for (const watcher of only ? [only] : (this.#byMap.get(map)?.matching(row.key) ?? [])) {
      if (number < watcher.firstNews) continue;
      if (type === 'expire' && row.deadline <= watcher.expiredBy) continue;
      try {
        const event = (watcher.sharesChanges && shared) || eventOf(change);
        if (watcher.sharesChanges) shared = event;
        const result = watcher.listener(event);
        if (isPromise(result)) result.catch(this.#onError);
      } catch (error) {
        this.#onError(error);
      }
    }
  }
}

function eventOf({ type, row: { key, value, version }, local }: RowChange): AtomicChange {
  return type === 'set'
    ? { type, key, value: decoded(value), version, local }
    : { type, key, version, local };
}
