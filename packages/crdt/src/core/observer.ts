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
