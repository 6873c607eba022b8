import type { DotCore, Moment } from '@uncorded/crdt';
import type { StoredRecord } from '../replica/replica.js';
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
  readonly #replicas = new Map<string, ReplicaChanges>();

  dotsChanged(replica: string): ReplicaChanges {
    let changes = this.#replicas.get(replica);
    if (!changes) {
      changes = { pages: new Set(), largeRecords: new Set() };
      this.#replicas.set(replica, changes);
    }
    return changes;
  }

  recordChanged(record: StoredRecord): void {
    const changes = this.dotsChanged(record.replica);
    if (isSmall(record)) changes.pages.add(Math.floor(record.counter / PAGE_COUNTERS));
    else changes.largeRecords.add(record.counter);
  }

  include(other: Unstored): void {
    for (const [replica, { pages, largeRecords }] of other.#replicas) {
      const changes = this.dotsChanged(replica);
      for (const page of pages) changes.pages.add(page);
      for (const counter of largeRecords) changes.largeRecords.add(counter);
    }
  }

  /** Made in one go, so that what is stored is always a state that this member once had. */
  toBatch(core: DotCore<string>, origin: Moment): Map<string, Uint8Array | undefined> {
    const batch = new Map<string, Uint8Array | undefined>();
    for (const [replica, { pages, largeRecords }] of this.#replicas) {
      batch.set(knownKey(replica), writeKnown(replica, core.known(replica)));
      for (const page of pages) {
        const records = core.recordsWithin(
          replica,
          page * PAGE_COUNTERS,
          (page + 1) * PAGE_COUNTERS,
        );
        batch.set(pageKey(replica, page), writeRecords(records.filter(isSmall), origin));
      }
      for (const counter of largeRecords) {
        batch.set(
          recordKey(replica, counter),
          writeRecords(core.recordsWithin(replica, counter, counter + 1), origin),
        );
      }
    }
    return batch;
  }
}
