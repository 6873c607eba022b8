import { UncordedError } from '@uncorded/error';
import { encodeValue, type Storage } from '@uncorded/store';
import { lastBatchError } from '@uncorded/store/internal';
import type { Clock, Timer } from '@uncorded/transport';

const RETRY_MS = 1000;
const DELETES_PER_BATCH = 1000;
/** A leader commits without its own disk, so only this bounds what gathers behind one that hangs. */
const MAX_BACKLOG_BYTES = 64 * 1024 * 1024;
const CALLBACK_BYTES = 1024;

export interface BatchEvents {
  /** A chance to add work that nobody waits for. Returns whether there is more of it. */
  fill(): boolean;
  failed(error: unknown): void;
}

/** Writes to a storage in order, one batch at a time. A batch that fails is tried until it is stored. */
export class Batches {
  readonly #storage: Storage;
  readonly #clock: Clock;
  readonly #events: BatchEvents;
  readonly #garbage: Iterator<string>[] = [];
  #next = new Map<string, Uint8Array | undefined>();
  #waiting: (() => void)[] = [];
  #mustSync = false;
  #writing: Promise<void> | undefined;
  #retry: Timer | undefined;
  /** What has gathered behind the batch that the storage is writing, if it is writing one. */
  #backlogBytes: number | undefined;
  /** Until a batch is stored again. */
  #failure: { error: unknown } | undefined;
  #isClosed = false;
  #hasEnded = false;

  constructor(storage: Storage, clock: Clock, events: BatchEvents) {
    this.#storage = storage;
    this.#clock = clock;
    this.#events = events;
  }

  get isFailing(): boolean {
    return this.#failure !== undefined;
  }

  /** To be asked once closing has ended: why the last batch is not stored, if it is not. */
  get closeError(): UncordedError | undefined {
    const what = "the last of the atomic tier's log";
    if (!this.#hasEnded) return lastBatchError(what);
    return this.#failure && lastBatchError(what, this.#failure);
  }

  /** `undefined` deletes the key. Returns the size. All of one turn goes into one batch. */
  put(key: string, value: object | undefined, { sync = true } = {}): number {
    const bytes = value && encodeValue(value);
    this.#next.set(key, bytes);
    this.#mustSync ||= sync;
    this.#addToBacklog(bytes?.length ?? 0);
    this.start();
    return bytes?.length ?? 0;
  }

  /** Deletes them bit by bit, but no sooner than the changes so far are stored. */
  discard(keys: Iterable<string>): void {
    this.#garbage.push(keys[Symbol.iterator]());
    this.start();
  }

  /** Calls back once everything so far is synced, and in the order of the calls. */
  whenSynced(callback: () => void): void {
    if (this.#mustSync || this.#waiting.length > 0 || this.#writing) {
      this.#waiting.push(callback);
      this.#addToBacklog(CALLBACK_BYTES);
    } else {
      callback();
    }
  }

  start(): void {
    if (!this.#retry && !this.#isClosed) this.#writing ??= this.#writeAll();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#retry?.cancel();
    await this.#writing;
    if (this.#next.size > 0) await this.#write();
    this.#hasEnded = true;
    await this.#storage.close();
  }

  #addToBacklog(bytes: number): void {
    // One turn may bring more, as a recovery does with the whole state.
    if (this.#backlogBytes === undefined) return;
    this.#backlogBytes += bytes;
    if (this.#backlogBytes <= MAX_BACKLOG_BYTES || this.#failure) return;
    const error = new UncordedError('STORAGE_FAILED', 'The disk does not keep up. Check it.');
    this.#failure = { error };
    this.#events.failed(error);
  }

  async #writeAll(): Promise<void> {
    await undefined;
    let hasMore = true;
    while (hasMore && !this.#isClosed) {
      hasMore = this.#events.fill();
      this.#addGarbage();
      if (!(await this.#write())) break;
      hasMore ||= this.#next.size + this.#waiting.length + this.#garbage.length > 0;
    }
    this.#writing = undefined;
  }

  async #write(): Promise<boolean> {
    const batch = this.#next;
    const waiting = this.#waiting;
    const sync = this.#mustSync;
    this.#next = new Map();
    this.#waiting = [];
    this.#mustSync = false;
    this.#backlogBytes = 0;
    try {
      if (batch.size > 0) await this.#storage.write(batch, { sync });
    } catch (error) {
      this.#next = new Map([...batch, ...this.#next]);
      this.#waiting.unshift(...waiting);
      this.#mustSync ||= sync;
      this.#failed(error);
      return false;
    } finally {
      this.#backlogBytes = undefined;
    }
    this.#failure = undefined;
    for (const callback of waiting) callback();
    return true;
  }

  #failed(error: unknown): void {
    this.#failure = { error };
    this.#events.failed(error);
    if (this.#isClosed) return;
    this.#retry = this.#clock.after(RETRY_MS, () => {
      this.#retry = undefined;
      this.start();
    });
  }

  #addGarbage(): void {
    for (let count = 0; count < DELETES_PER_BATCH && this.#garbage.length > 0; count++) {
      const { done, value: key } = this.#garbage[0]!.next();
      if (done) this.#garbage.shift();
      else this.#next.set(key, undefined);
    }
  }
}
