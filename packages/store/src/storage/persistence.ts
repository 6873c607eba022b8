import type { Moment } from '@uncorded/crdt/internal';
import { type Clock, Pacer, type Timer } from '@uncorded/transport';
import type { Replica } from '../replica/replica.js';
import { claimOf, IDENTITY_NOTE, identityNoteOf } from './claim.js';
import {
  CLAIM_KEY,
  type Entry,
  HEADER_KEY,
  noteKey,
  writeClaim,
  writeHeader,
  writeNote,
} from './entries.js';
import { mergeLeftover } from './leftover.js';
import { ENTRIES_PER_SLICE, load } from './load.js';
import { inheritNotes } from './notes.js';
import type { Storage, WhenStored } from './storage.js';
import type { Unstored } from './unstored.js';

/** Changes that nobody waits for gather this long. */
const BATCH_DELAY_MS = 10;
const RETRY_DELAY_MS = 1000;
/** A crash loses at most this much running time, by which records are then erased later. */
const RUNNING_TIME_INTERVAL_MS = 10_000;

export interface PersistenceOptions {
  readonly storage: Storage;
  readonly clock: Clock;
  readonly replica: Replica;
  readonly unstored: Unstored;
  /** Encoded values by name. It fills them in, and stores them after `changed`. */
  readonly notes: Map<string, string>;
  /** The replicas whose takes the next start may answer. It is stored with each batch. */
  claim(): readonly string[];
  onClaim(replicas: readonly string[]): void;
  onError(error: unknown): void;
}

type Callback = Parameters<WhenStored>[0];

/** Loads a replica from its storage, and keeps that up to date, one batch at a time. */
export class Persistence {
  readonly loaded: Promise<void>;
  readonly counters = { batches: 0, bytesWritten: 0, failures: 0 };
  readonly #options: PersistenceOptions;
  #state: 'loading' | 'open' | 'closing' = 'loading';
  /** Why nothing more will be stored. */
  #fatal: unknown;
  #origin: Moment = { now: 0, monotonic: 0 };
  #hasChanges = false;
  #isFailing = false;
  /** Whether the last batch to begin was synced, and whether the next must be. */
  #isSynced = false;
  #mustSync = false;
  #loadedClaim: readonly string[] = [];
  /** The claim of the last batch, as text, if that was stored. */
  #storedClaim: string | undefined;
  #waiting: Callback[] = [];
  #writing: { waiting: Callback[]; done: Promise<void> } | undefined;
  #next: { timer: Timer | undefined } | undefined;
  #ticker: Timer | undefined;

  constructor(options: PersistenceOptions) {
    this.#options = options;
    options.unstored.onChange = () => this.changed();
    this.loaded = this.#load().catch((error) => {
      this.#fatal = error;
      options.replica.redos.endLoading();
      for (const callback of this.#waiting.splice(0)) callback(error);
      throw error;
    });
  }

  get isLoading(): boolean {
    return this.#state === 'loading';
  }

  get isFailing(): boolean {
    return this.#isFailing || this.#fatal !== undefined;
  }

  changed(): void {
    if (this.#hasChanges) return;
    this.#hasChanges = true;
    this.#schedule();
  }

  readonly whenStored: WhenStored = (callback) => {
    if (this.#fatal !== undefined) callback(this.#fatal);
    else if (this.#hasChanges || this.isLoading) {
      if (this.#waiting.push(callback) === 1 && !this.#isFailing) this.#schedule();
    } else if (this.#writing) this.#writing.waiting.push(callback);
    else callback();
  };

  /** As `whenStored`, but for a power cut too. */
  whenSynced(callback: Callback): void {
    if (this.#hasChanges || !this.#isSynced) {
      this.#mustSync = true;
      this.changed();
    }
    this.whenStored(callback);
  }

  async close(): Promise<void> {
    try {
      await this.loaded;
      this.#state = 'closing';
      this.#next?.timer?.cancel();
      this.#ticker?.cancel();
      await this.#writing?.done;
      await this.#write(this.#waiting.splice(0), true);
    } catch {
      // The caller has heard of it from `loaded`.
    }
    for (const callback of this.#waiting.splice(0)) callback(this.#fatal);
    await this.#options.storage.close().catch(this.#options.onError);
  }

  async #load(): Promise<void> {
    const { storage, clock, replica, notes, onClaim } = this.#options;
    const { origin, records, others } = await load(storage, clock);
    this.#origin = origin;
    // A dot that is known and not held is dead, so the records must all come first.
    await new Pacer(clock, ENTRIES_PER_SLICE).each(records, (entry) => this.#restore(entry));
    for (const entry of others) this.#restore(entry);
    this.#loadedClaim = claimOf(storage, others);
    if (storage.identity && notes.get(IDENTITY_NOTE) !== identityNoteOf(storage)) {
      notes.set(IDENTITY_NOTE, identityNoteOf(storage));
      await this.#syncWhileLoading();
    }
    for await (const leftover of storage.leftovers?.() ?? []) await this.#takeOver(leftover);
    replica.redos.endLoading();
    onClaim(this.#loadedClaim);
    this.#state = 'open';
    this.#hasChanges ||= this.#waiting.length > 0;
    this.#schedule();
    this.#keepRunningTime();
  }

  /** A claim is never in two storages at once, nor in one that lacks the takes granted under it. */
  async #takeOver(leftover: Storage): Promise<void> {
    const { replica, clock, notes } = this.#options;
    const others = await mergeLeftover(leftover, replica, clock);
    const claim = claimOf(leftover, others);
    inheritNotes(notes, others);
    await this.#syncWhileLoading();
    if (claim.length === 0) return;
    await leftover.write(new Map([[CLAIM_KEY, undefined]]), { sync: true });
    this.#loadedClaim = [...this.#loadedClaim, ...claim];
    await this.#syncWhileLoading();
  }

  async #syncWhileLoading(): Promise<void> {
    const error = await new Promise((done) => void this.#write([done], true));
    if (error) throw error;
  }

  #restore(entry: Entry): void {
    const { replica, notes } = this.#options;
    if (entry.kind === 'records') {
      replica.load(entry.records);
    } else if (entry.kind === 'known') {
      replica.loadKnown(entry.replica, entry.known);
    } else if (entry.kind === 'note' && !notes.has(entry.name)) {
      notes.set(entry.name, entry.encoded);
    }
  }

  #keepRunningTime(): void {
    this.#ticker = this.#options.clock.after(RUNNING_TIME_INTERVAL_MS, () => {
      if (this.#options.replica.dots.nextSweep !== Infinity) this.changed();
      this.#keepRunningTime();
    });
  }

  #schedule(): void {
    if (this.#state !== 'open' || !this.#hasChanges || this.#writing) return;
    const { clock } = this.#options;
    this.#next?.timer?.cancel();
    const start = () => {
      if (this.#next === next && this.#state === 'open') this.#writeNext();
    };
    const next: { timer: Timer | undefined } = { timer: undefined };
    this.#next = next;
    if (this.#isFailing) next.timer = clock.after(RETRY_DELAY_MS, start);
    else if (this.#waiting.length > 0) clock.soon(start);
    // Alive, so that a program which writes and then simply ends has its changes stored.
    else next.timer = clock.after(BATCH_DELAY_MS, start, { keepAlive: true });
  }

  #writeNext(): void {
    const sync = this.#mustSync || this.#options.storage.fsync !== false;
    this.#mustSync = false;
    void this.#write(this.#waiting.splice(0), sync);
  }

  /** Never rejects. */
  #write(waiting: Callback[], sync: boolean): Promise<void> {
    const { storage, replica, unstored, notes, clock } = this.#options;
    const isLast = this.#state === 'closing';
    this.#hasChanges = false;
    this.#next = undefined;
    this.#isSynced = sync;

    const { records, putBack } = unstored.takeBatch(replica.dots, this.#origin, clock);
    const others = new Map<string, Uint8Array | undefined>();
    others.set(HEADER_KEY, writeHeader(Math.floor(clock.monotonic() - this.#origin.monotonic)));
    for (const [name, encoded] of notes) others.set(noteKey(name), writeNote(name, encoded));
    const claim = this.isLoading ? this.#loadedClaim : this.#options.claim();
    if (this.#storedClaim !== claim.join()) {
      this.#storedClaim = claim.join();
      others.set(CLAIM_KEY, claim.length > 0 ? writeClaim(claim) : undefined);
    }

    const attempt = async () => {
      const batch = await records;
      for (const [key, bytes] of others) batch.set(key, bytes);
      await storage.write(batch, { sync });
      return batch;
    };
    const finish = (error?: unknown) => {
      this.#writing = undefined;
      if (error !== undefined) this.#failed(error, putBack, isLast);
      this.#schedule();
      for (const callback of waiting) callback(error);
    };
    const done = attempt().then(
      (batch) => {
        this.#succeeded(batch);
        finish();
      },
      (error) => finish(error ?? new Error('The storage failed.')),
    );
    this.#writing = { waiting, done };
    return done;
  }

  #succeeded(batch: Map<string, Uint8Array | undefined>): void {
    this.#isFailing = false;
    this.counters.batches++;
    for (const bytes of batch.values()) this.counters.bytesWritten += bytes?.length ?? 0;
  }

  #failed(error: unknown, putBack: () => void, wasLast: boolean): void {
    this.#isFailing = this.#hasChanges = true;
    this.#storedClaim = undefined;
    putBack();
    this.counters.failures++;
    if (wasLast) this.#fatal = error;
    this.#options.onError(error);
  }
}
