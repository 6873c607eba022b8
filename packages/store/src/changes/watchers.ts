import { AsyncLocalStorage } from 'node:async_hooks';
import { isPromise } from 'node:util/types';
import { type Bytes, isInlineValue, memoryOf } from '@uncorded/crdt/internal';
import { decode } from '../encoding/decode.js';
import { StoreError } from '../error.js';
import { textBytes } from '../heap.js';
import { checkRoom, type StoreLimits } from '../limits.js';
import { placeOf } from '../replica/collection-id.js';

/** What a change costs beside its text, for each watcher that it waits for. */
const NOTICE_BYTES = 192;
const SHARE_OF_HEAP_LIMIT = 0.5;
const CHUNK_BYTES = 32 * 1024;

export interface Change<T = unknown> {
  type: 'set' | 'delete' | 'expire';
  key: string;
  /** With `set`: a map's value, or a set's document. */
  value?: T;
  /** Whether a call on this member caused it. */
  local: boolean;
}

/** What a listener gets: a `Change` whose `type` narrows its `value`. */
export type WatchedChange<T = unknown> = Change<T> &
  ({ type: 'set'; value: T } | { type: 'delete' } | { type: 'expire' });

/** A change as it waits for delivery. */
export interface Notice {
  readonly collection: string;
  readonly type: Change['type'];
  readonly key: string;
  readonly encoded: Bytes | undefined;
  readonly local: boolean;
}

export interface Watcher {
  readonly listener: (change: Change, collection: string) => unknown;
  readonly wants: (collection: string, key: string) => boolean;
  /** How to get what users see from a collection's decoded value, if that is not all of it. */
  readonly unwrapOf: (collection: string) => ((stored: unknown) => unknown) | undefined;
  /** Otherwise it gets its own copy of each value. */
  readonly sharesValues?: boolean;
}

/** Tells listeners of changes, in order, once the write or the merge that made them has returned. */
export class Watchers {
  readonly #active = new Map<Watcher, () => void>();
  readonly #limits: StoreLimits;
  readonly #onError: (error: unknown) => void;
  /** Pending notices of a sibling that showed because the one above it went. */
  readonly #uncovered = new Map<string, Notice>();
  readonly #overtaken = new Set<Notice>();
  #pending: { watcher: Watcher; notice: Notice }[] = [];
  #pendingBytes = 0;
  /** Where the values of the latest notices lie. */
  #chunk = memoryOf(new Uint8Array(0));
  #chunkUsedBytes = 0;

  constructor(limits: StoreLimits, onError: (error: unknown) => void) {
    this.#limits = limits;
    this.#onError = onError;
  }

  get count(): number {
    return this.#active.size;
  }

  /** Returns the function that ends the watch. */
  add(given: Watcher, signal: AbortSignal | undefined, initial: Iterable<Notice> = []): () => void {
    // Changes are delivered together, in the AsyncLocalStorage context of whoever wrote first.
    const watcher = { ...given, listener: AsyncLocalStorage.bind(given.listener) };
    const end = () => {
      this.#active.delete(watcher);
      signal?.removeEventListener('abort', end);
    };
    if (signal?.aborted) return end;
    checkRoom(this.count, 'maxWatchers', this.#limits);
    signal?.addEventListener('abort', end);
    this.#active.set(watcher, end);
    for (const notice of initial) this.#queue(watcher, notice);
    return end;
  }

  /** A removal kills siblings one by one, and the loser that shows in between is not reported. */
  notify(notice: Notice, isUncovered: boolean): void {
    const before = this.#pending.length;
    for (const watcher of this.#active.keys()) {
      if (watcher.wants(notice.collection, notice.key)) this.#queue(watcher, notice);
    }
    if (this.#pending.length === before) return;
    if (notice.encoded) this.#moveOutOfRow(notice.encoded);
    const textLength = textBytes(notice.key) + (notice.encoded?.length ?? 0);
    this.#pendingBytes += textLength + (this.#pending.length - before) * NOTICE_BYTES;
    if (!isUncovered && this.#uncovered.size === 0) return;
    const place = placeOf(notice.collection, notice.key);
    const earlier = this.#uncovered.get(place);
    if (earlier) this.#overtaken.add(earlier);
    if (isUncovered) this.#uncovered.set(place, notice);
  }

  /** Nothing is delivered within a loop of writes, which could otherwise fill the heap with one key. */
  checkBacklog(): void {
    if (this.#pendingBytes <= this.#limits.maxHeapBytes * SHARE_OF_HEAP_LIMIT) return;
    throw new StoreError(
      'STORE_FULL',
      `${this.#pendingBytes} bytes of changes wait for watchers. Await something between the parts of a bulk write, or raise limits.maxHeapBytes.`,
    );
  }

  /** Ends every watch, after what is pending has been delivered. */
  close(): void {
    queueMicrotask(() => {
      for (const end of this.#active.values()) end();
    });
  }

  /** In its row, a value of a few bytes would keep a whole slab of overwritten rows in memory. */
  #moveOutOfRow(value: Bytes): void {
    if (!isInlineValue(value)) return;
    if (this.#chunkUsedBytes + value.length > this.#chunk.array.length) {
      this.#chunk = memoryOf(new Uint8Array(CHUNK_BYTES));
      this.#chunkUsedBytes = 0;
    }
    value.moveTo(this.#chunk, this.#chunkUsedBytes);
    this.#chunkUsedBytes += value.length;
  }

  #queue(watcher: Watcher, notice: Notice): void {
    if (this.#pending.push({ watcher, notice }) === 1) queueMicrotask(() => this.#deliver());
  }

  #deliver(): void {
    const pending = this.#pending.filter(({ notice }) => !this.#overtaken.has(notice));
    this.#pending = [];
    this.#pendingBytes = 0;
    this.#uncovered.clear();
    this.#overtaken.clear();
    let shared: { notice: Notice; value: unknown } | undefined;
    const valueFor = (watcher: Watcher, notice: Notice, encoded: Bytes) => {
      if (watcher.sharesValues && shared?.notice === notice) return shared.value;
      const unwrap = watcher.unwrapOf(notice.collection);
      const value = unwrap ? unwrap(decode(encoded)) : decode(encoded);
      if (watcher.sharesValues) shared = { notice, value };
      return value;
    };
    for (const { watcher, notice } of pending) {
      if (!this.#active.has(watcher)) continue;
      const { type, key, encoded, local } = notice;
      const change =
        encoded === undefined
          ? { type, key, local }
          : { type, key, value: valueFor(watcher, notice, encoded), local };
      try {
        const result = watcher.listener(change, notice.collection);
        if (isPromise(result)) result.catch(this.#onError);
      } catch (error) {
        this.#onError(error);
      }
    }
  }
}
