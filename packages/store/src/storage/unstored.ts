import type { Bytes, FrozenRecords, Moment } from '@uncorded/crdt/internal';
import { type Clock, Pacer } from '@uncorded/transport';
import type { StoredRecord } from '../replica/records.js';
import type { Dots } from '../replica/replica-reads.js';
import {
  isSmall,
  knownKey,
  PAGE_COUNTERS,
  pageKey,
  recordKey,
  writeKnown,
  writeRecords,
} from './entries.js';

interface ReplicaChanges {
  readonly pages: Set<number>;
  readonly largeRecords: Set<number>;
}

/**
 * Which entries differ from the state in memory. It names places and holds no data, so a disk that
 * is slow or full costs little memory, and a key that changes often is written once in a batch.
 */
export class Unstored {
  /** `Persistence` sets this, to schedule a batch. */
  onChange = (): void => {};
  #replicas = new Map<string, ReplicaChanges>();

  /** A record came or went. */
  add(record: StoredRecord): void {
    const changes = this.dotsChanged(record.replica);
    if (isSmall(record)) changes.pages.add(Math.floor(record.counter / PAGE_COUNTERS));
    else changes.largeRecords.add(record.counter);
  }

  dotsChanged(replica: string): ReplicaChanges {
    let changes = this.#replicas.get(replica);
    if (!changes) {
      changes = { pages: new Set(), largeRecords: new Set() };
      this.#replicas.set(replica, changes);
      this.onChange();
    }
    return changes;
  }

  /** The records are those at the call, so that what is stored is always a state that this member once had. */
  takeBatch(state: Dots, origin: Moment, clock: Clock) {
    const taken = this.#replicas;
    this.#replicas = new Map();
    return { records: batchOf(taken, state, origin, clock), putBack: () => this.#putBack(taken) };
  }

  #putBack(taken: Map<string, ReplicaChanges>): void {
    for (const [replica, { pages, largeRecords }] of taken) {
      const changes = this.dotsChanged(replica);
      for (const page of pages) changes.pages.add(page);
      for (const counter of largeRecords) changes.largeRecords.add(counter);
    }
  }
}

/** Reads the state itself until it first lets the event loop turn, and a frozen one from then on. */
async function batchOf(
  changes: Map<string, ReplicaChanges>,
  state: Dots,
  origin: Moment,
  clock: Clock,
) {
  const batch = new Map<string, Uint8Array | undefined>();
  for (const replica of changes.keys()) {
    batch.set(knownKey(replica), writeKnown(replica, state.known(replica)));
  }
  const pacer = new Pacer(clock);
  // Freezing makes later writes copy what it shares, which most batches can do without.
  let frozen: FrozenRecords<Bytes> | undefined;
  const nextTurn = () => {
    frozen ??= state.freeze();
    return pacer.nextTurn();
  };
  for (const [replica, { pages, largeRecords }] of changes) {
    for (const page of pages) {
      const from = page * PAGE_COUNTERS;
      const records = (frozen ?? state).recordsWithin(replica, from, from + PAGE_COUNTERS);
      batch.set(pageKey(replica, page), writeRecords(records.filter(isSmall), origin));
      if (pacer.isSliceOver) await nextTurn();
    }
    for (const counter of largeRecords) {
      const records = (frozen ?? state).recordsWithin(replica, counter, counter + 1);
      // One that has shrunk to its remnant has moved into its page.
      const large = records.filter((record) => !isSmall(record));
      batch.set(recordKey(replica, counter), writeRecords(large, origin));
      if (pacer.isSliceOver) await nextTurn();
    }
  }
  return batch;
}
