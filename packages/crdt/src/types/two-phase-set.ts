import type { Delta } from './delta.js';
import type { Options } from './replicated.js';
import { TwoPhase } from './two-phase.js';

/** A set of ids, each with an optional document. Removal wins, and is for ever. */
export class TwoPhaseSet<V = unknown> extends TwoPhase<V> {
  constructor(options?: Options) {
    super('TwoPhaseSet', options);
  }

  /** A later document replaces an earlier one. A removed id stays removed. */
  add(id: string, doc?: V): Delta<V> {
    return this.writeUnlessMarked(id, doc as V);
  }

  isRemoved(id: string): boolean {
    return this.isMarked(id);
  }
}
