import type { Moment } from '@uncorded/crdt';
import type { Clock, Timer } from '@uncorded/transport';
import type { Replica } from '../replica/replica.js';
import { inSlices } from '../slices.js';
import {
  CLAIM_KEY,
  type Entry,
  HEADER_KEY,
  noteKey,
  writeClaim,
  writeHeader,
  writeNote,
} from './entries.js';
import { ENTRIES_PER_SLICE, load } from './load.js';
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

  /** The claim goes into the last batch, so it is never stored without the removals that it needs. */
  async close(claim: () => readonly string[]): Promise<void> {
    try {
      await this.loaded;
      this.#state = 'closing';
      this.#next?.timer?.cancel();
      this.#ticker?.cancel();
      await this.#writing?.done;
      await this.#write(claim());
    } catch {
      // The caller has heard of it from `loaded`.
    }
    for (const callback of this.#waiting.splice(0)) callback(this.#fatal);
    await this.#options.storage.close().catch(this.#options.onError);
  }

  async #load(): Promise<void> {
    const { storage, clock, replica, onClaim } = this.#options;
    const { origin, records, others } = await load(storage, clock);
    this.#origin = origin;
    const claim = others.find((entry) => entry.kind === 'claim');
    // Used up for good before any take is answered: after a crash it could lack some removals.
    if (claim) await storage.write(new Map([[CLAIM_KEY, undefined]]), { sync: true });
    // A dot that is known and not held is dead, so the records must all come first.
    await inSlices(records, ENTRIES_PER_SLICE, clock, (entry) => this.#restore(entry));
    for (const entry of others) this.#restore(entry);
    replica.redos.endLoading();
    if (claim) onClaim(claim.replicas);
    this.#state = 'open';
    this.#hasChanges ||= this.#waiting.length > 0;
    this.#schedule();
    this.#keepRunningTime();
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
      if (this.#options.replica.hasExpiringRecords) this.changed();
      this.#keepRunningTime();
    });
  }

  #schedule(): void {
    if (this.#state !== 'open' || !this.#hasChanges || this.#writing) return;
    const { clock } = this.#options;
    this.#next?.timer?.cancel();
    const start = () => {
      if (this.#next === next && this.#state === 'open') void this.#write();
    };
    const next: { timer: Timer | undefined } = { timer: undefined };
    this.#next = next;
    if (this.#isFailing) next.timer = clock.after(RETRY_DELAY_MS, start);
    else if (this.#waiting.length > 0) clock.soon(start);
    // Alive, so that a program which writes and then simply ends has its changes stored.
    else next.timer = clock.after(BATCH_DELAY_MS, start, { keepAlive: true });
  }

  /** Never rejects. With a `claim` it is the last batch. */
  #write(claim?: readonly string[]): Promise<void> {
    const { storage, replica, unstored, notes, clock } = this.#options;
    const waiting = this.#waiting;
    this.#waiting = [];
    this.#hasChanges = false;
    this.#next = undefined;
    const sync = this.#mustSync || claim !== undefined;
    this.#isSynced = sync;
    this.#mustSync = false;

    const { records, putBack } = unstored.takeBatch(replica, this.#origin, clock);
    const others = new Map<string, Uint8Array>();
    others.set(HEADER_KEY, writeHeader(Math.floor(clock.monotonic() - this.#origin.monotonic)));
    for (const [name, encoded] of notes) others.set(noteKey(name), writeNote(name, encoded));
    if (claim?.length) others.set(CLAIM_KEY, writeClaim(claim));

    const attempt = async () => {
      const batch = await records;
      for (const [key, bytes] of others) batch.set(key, bytes);
      await storage.write(batch, { sync });
      return batch;
    };
    const finish = (error?: unknown) => {
      this.#writing = undefined;
      if (error !== undefined) this.#failed(error, putBack, claim !== undefined);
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
    putBack();
    this.counters.failures++;
    if (wasLast) this.#fatal = error;
    this.#options.onError(error);
  }
}
