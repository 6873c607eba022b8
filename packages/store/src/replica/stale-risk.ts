import { lastWriterFirst } from '@uncorded/crdt/internal';
import type { StoredRecord } from './records.js';

/**
 * Whether a peer could apply this member's latest changes and still show an older value, because
 * it missed a third member's. A confirmation must then wait until the peer has the whole state.
 */
export class StaleRisk {
  #isAtRisk = false;
  /** The highest timestamp among the dead that a peer may still hold, and that nothing outranks. */
  #highestDeadTs = -1;

  /** A removal kills only what this member holds, which may be nothing. */
  removed(): void {
    this.#isAtRisk = true;
  }

  /** Unless a write outranks every dead record, a peer that holds one may still show that older value. */
  wrote(record: StoredRecord, replaced: StoredRecord | undefined): void {
    if (replaced) this.died(replaced, record);
    if (record.ts > this.#highestDeadTs) return;
    this.#isAtRisk = true;
    this.#highestDeadTs = -1;
  }

  /** `successor` is what its key shows now. */
  died(record: StoredRecord, successor: StoredRecord | undefined): void {
    if (successor && lastWriterFirst(successor, record) < 0) return;
    this.#highestDeadTs = Math.max(this.#highestDeadTs, record.ts);
  }

  /** A record that was never here may have had any timestamp. */
  diedUnseen(): void {
    this.#highestDeadTs = Infinity;
  }

  /** Answers for the changes since the last call. */
  take(): boolean {
    const wasAtRisk = this.#isAtRisk;
    this.#isAtRisk = false;
    return wasAtRisk;
  }
}
