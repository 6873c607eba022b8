import { type DotRecord, holdsValue, isSameDot, MARKER } from '../core/record.js';
import type { Delta } from './delta.js';
import { type Options, Replicated } from './replicated.js';

/** A set of ids, each with an optional document. Removal wins, and is for ever. */
export class TwoPhaseSet<V = unknown> extends Replicated<V> {
  constructor(options?: Options) {
    super('TwoPhaseSet', options);
  }

  /** A later document replaces an earlier one. A removed id stays removed. */
  add(id: string, doc?: V): Delta<V> {
    return this.isRemoved(id) ? this.repeat(id) : this.write(id, doc as V);
  }

  /** Also bars an id whose add has not arrived yet. */
  delete(id: string): Delta<V> {
    return this.isRemoved(id) ? this.repeat(id) : this.write(id, MARKER);
  }

  get(id: string): V | undefined {
    return this.valueAt(id);
  }

  isRemoved(id: string): boolean {
    return this.records(id)[0]?.value === MARKER;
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

  protected isChange(record: DotRecord<V>, before?: DotRecord<V>, after?: DotRecord<V>): boolean {
    return holdsValue(record) ? !isSameDot(before, after) : this.records(record.key).length === 1;
  }
}
