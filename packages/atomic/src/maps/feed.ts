import { rules, type StoreLimits } from '@uncorded/store';
import type { Clock } from '@uncorded/transport';
import type { RowChange } from './changes.js';
import type { Row } from './sorted-rows.js';
import type { Tables } from './tables.js';
import { type Waiter, Waiters } from './waiters.js';
import { type Listener, Watchers, type WatchOptions } from './watchers.js';

export interface FeedOptions {
  readonly clock: Clock;
  readonly limits: StoreLimits;
  /** The member's copy of the maps. A snapshot or another group brings a new one. */
  tables(): Tables | undefined;
  /** Whether that copy keeps up with a leader. */
  isFollowing(): boolean;
  /** Whether the call that is being applied to that copy is this member's. */
  isOwnCall(tables: Tables): boolean;
  onError(error: unknown): void;
}

/** Passes the changes to a member's copy of the maps on to its watchers and waiters. */
export class Feed {
  readonly #options: FeedOptions;
  readonly #watchers: Watchers;
  readonly #waiters: Waiters;
  /** The copy that they have heard of. It outlives its log, so that the next can be compared with it. */
  #tables: Tables | undefined;
  #isClosed = false;

  constructor(options: FeedOptions) {
    this.#options = options;
    this.#watchers = new Watchers(options.clock, options.onError);
    this.#waiters = new Waiters(options.clock);
  }

  get watcherCount(): number {
    return this.#watchers.count;
  }

  get waiterCount(): number {
    return this.#waiters.count;
  }

  /** Whether a key that is written now will be heard of. */
  get isLive(): boolean {
    return !this.#isClosed && this.#options.isFollowing();
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  /** Returns the function that ends the watch. */
  watch(map: string, listener: Listener, options: WatchOptions): () => void {
    if (options.signal?.aborted || this.#isClosed) return () => {};
    rules.checkRoom(this.watcherCount, 'maxWatchers', this.#options.limits);
    this.#begin();
    return this.#watchers.add(map, listener, options, this.#tables);
  }

  wait(map: string, key: string): Waiter {
    rules.checkRoom(this.waiterCount, 'maxWaitingCalls', this.#options.limits);
    this.#begin();
    return this.#waiters.add(map, key);
  }

  /** To be called after each entry and each snapshot that the member has applied. */
  applied(): void {
    const before = this.#tables;
    const tables = this.#isWanted ? (this.#options.tables() ?? before) : undefined;
    if (tables === before) return;
    this.#observe(tables);
    if (!tables) return;
    this.#watchers.replaced(before, tables);
    this.#waiters.replaced(tables);
  }

  close(): void {
    this.#isClosed = true;
    this.#watchers.close();
    this.#waiters.close();
  }

  get #isWanted(): boolean {
    return this.watcherCount + this.waiterCount > 0;
  }

  #begin(): void {
    if (!this.#isWanted) this.#observe(this.#options.tables());
  }

  #observe(tables: Tables | undefined): void {
    if (this.#tables) this.#tables.observer = undefined;
    this.#tables = tables;
    if (!tables) return;
    tables.observer = (type: RowChange['type'], map: string, row: Row) => {
      if (type === 'set') this.#waiters.arrived(map, row);
      const local = type !== 'expire' && this.#options.isOwnCall(tables);
      this.#watchers.changed(map, { type, row, local });
    };
  }
}
