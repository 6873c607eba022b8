import type { DotRecord, ValueRecord } from './record.js';

/**
 * Told of each record that is added, killed, hidden or shown again, with what its key showed
 * before and after. It may read the core, but must not change it.
 */
export type CoreObserver<V> = (
  record: DotRecord<V>,
  before: ValueRecord<V> | undefined,
  after: ValueRecord<V> | undefined,
  /** 1 if the record was added, -1 if it was killed, and 0 if it is held as before. */
  heldChange: 1 | 0 | -1,
  /** Likewise for being held and hidden: expired by the wall clock, and not yet erased. */
  hiddenChange: number,
) => void;

/** Decides what is kept of a record whose deadline lies beyond its expiry. */
export interface Remnants<V> {
  /** The value of its remnant, or `undefined` to keep it whole. */
  valueFor(record: ValueRecord<V>): V | undefined;
  /** The remnant has taken the record's place, under the same dot. */
  replaced(record: ValueRecord<V>, remnant: ValueRecord<V>): void;
}
