import type { Moment } from '@uncorded/crdt';
import { type Clock, inSlices } from '@uncorded/transport';
import type { StoredRecord } from '../replica/records.js';
import type { ReplicaReads } from '../replica/replica-reads.js';
import {
  isSmall,
  knownKey,
  PAGE_COUNTERS,
  pageKey,
  recordKey,
  writeKnown,
  writeRecords,
} from './entries.js';

/** A few milliseconds of work. */
const PAGES_PER_SLICE = 256;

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

  /** Of this moment, so that what is stored is always a state that this member once had. */
  takeBatch(state: ReplicaReads, origin: Moment, clock: Clock) {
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

async function batchOf(
  changes: Map<string, ReplicaChanges>,
  state: ReplicaReads,
  origin: Moment,
  clock: Clock,
) {
  const batch = new Map<string, Uint8Array | undefined>();
  const places: { replica: string; number: number; isPage: boolean }[] = [];
  for (const [replica, { pages, largeRecords }] of changes) {
    batch.set(knownKey(replica), writeKnown(replica, state.known(replica)));
    for (const number of pages) places.push({ replica, number, isPage: true });
    for (const number of largeRecords) places.push({ replica, number, isPage: false });
  }
  // Freezing makes later writes copy what it shares, which a batch of one slice can do without.
  const source = places.length > PAGES_PER_SLICE ? state.freeze() : state;
  await inSlices(places, PAGES_PER_SLICE, clock, ({ replica, number, isPage }) => {
    if (isPage) {
      const from = number * PAGE_COUNTERS;
      const records = source.recordsWithin(replica, from, from + PAGE_COUNTERS);
      batch.set(pageKey(replica, number), writeRecords(records.filter(isSmall), origin));
    } else {
      const records = source.recordsWithin(replica, number, number + 1);
      batch.set(recordKey(replica, number), writeRecords(records, origin));
    }
  });
  return batch;
}
