import type { Delta } from './delta.js';
import type { Options } from './replicated.js';
import { TwoPhase } from './two-phase.js';

/** A map in which a delete is final. Of concurrent writes, the last writer shows. */
export class TwoPhaseMap<V = unknown> extends TwoPhase<V> {
  constructor(options?: Options) {
    super('TwoPhaseMap', options);
  }

  /** Does nothing to a deleted key. The value is kept as it is, not copied. */
  set(key: string, value: V): Delta<V> {
    return this.writeUnlessMarked(key, value);
  }

  isDeleted(key: string): boolean {
    return this.isMarked(key);
  }
}
