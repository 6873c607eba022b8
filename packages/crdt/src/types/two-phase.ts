import { type DotRecord, holdsValue, isSameDot, MARKER } from '../core/record.js';
import type { Delta } from './delta.js';
import { Replicated } from './replicated.js';

/** What the types share in which a delete is final: it leaves a marker, which kills every write. */
export abstract class TwoPhase<V> extends Replicated<V> {
  /** Also bars a key whose write has not arrived yet. */
  delete(key: string): Delta<V> {
    return this.writeUnlessMarked(key, MARKER);
  }

  get(key: string): V | undefined {
    return this.valueAt(key);
  }

  *values(): Generator<V, void> {
    for (const [, value] of this.shownEntries()) yield value;
  }

  entries(): Generator<[string, V], void> {
    return this.shownEntries();
  }

  [Symbol.iterator](): Generator<[string, V], void> {
    return this.entries();
  }

  protected isMarked(key: string): boolean {
    return this.records(key)[0]?.value === MARKER;
  }

  protected writeUnlessMarked(key: string, value: V | typeof MARKER): Delta<V> {
    return this.isMarked(key) ? this.repeat(key) : this.write(key, value);
  }

  protected isChange(record: DotRecord<V>, before?: DotRecord<V>, after?: DotRecord<V>): boolean {
    return holdsValue(record) ? !isSameDot(before, after) : this.records(record.key).length === 1;
  }
}
