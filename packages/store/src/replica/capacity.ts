import { type DotCore, holdsValue } from '@uncorded/crdt';
import { StoreError } from '../error.js';
import { checkRoom, type StoreLimits } from '../limits.js';
import type { StoredRecord } from './records.js';
import type { Sweeper } from './sweeper.js';

/** What a record takes in memory beside its key and value: its times, the index, freed room. */
const RECORD_OVERHEAD_BYTES = 128;

export const bytesOf = (key: string, value: string) =>
  key.length + value.length + RECORD_OVERHEAD_BYTES;
const bytesOfRecord = (record: StoredRecord) =>
  bytesOf(record.key, holdsValue(record) ? record.value : '');

/** Refuses local writes to a full store. What peers send is always taken, or members would diverge. */
export class Capacity {
  /** Hidden records are left out: nobody can remove them to make room. */
  usedBytes = 0;
  /** The room that the last refused write needed, until there is that much. */
  #wantedBytes = RECORD_OVERHEAD_BYTES;
  readonly #limits: StoreLimits;
  readonly #core: DotCore<string>;
  readonly #sweeper: Sweeper;

  constructor(core: DotCore<string>, sweeper: Sweeper, limits: StoreLimits) {
    this.#core = core;
    this.#sweeper = sweeper;
    this.#limits = limits;
  }

  /** There is no room for the last write that was refused, or for any. */
  get isFull(): boolean {
    return this.usedBytes + this.#wantedBytes > this.#limits.maxBytes;
  }

  count(record: StoredRecord, change: number): void {
    this.usedBytes += change * bytesOfRecord(record);
    if (change < 0 && !this.isFull) this.#wantedBytes = RECORD_OVERHEAD_BYTES;
  }

  /** `promisedBytes` are those of writes that have passed this check, and are not made yet. */
  checkWrite(collection: string, key: string, value: string, promisedBytes = 0): void {
    const core = this.#core;
    const { maxBytes, maxCollections } = this.#limits;
    if (core.collectionCount >= maxCollections && !core.hasCollection(collection)) {
      this.#sweeper.sweep();
      const inUse = core.collections().filter((it) => core.hasUnhidden(it));
      checkRoom(inUse.length, 'maxCollections', this.#limits);
    }
    let growth = bytesOf(key, value) + promisedBytes;
    if (this.usedBytes + growth <= maxBytes) return;
    this.#sweeper.sweep();
    const shown = core.shown(collection, key);
    if (shown) growth -= bytesOfRecord(shown);
    if (growth <= 0 || this.usedBytes + growth <= maxBytes) return;
    // One outsize write does not make a store full that is half empty.
    this.#wantedBytes = Math.min(growth, maxBytes / 2);
    throw new StoreError(
      'STORE_FULL',
      `The store holds ${this.usedBytes} bytes, and its limit is ${maxBytes}. Remove something, or raise limits.maxBytes.`,
    );
  }
}
