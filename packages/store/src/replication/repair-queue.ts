import type { ReplicationCounters } from './stats.js';

/** Ticks of a second without a frame, after which the next peer is asked. */
const MAX_STALLED_TICKS = 3;

interface Source {
  readonly awaitsRepair: boolean;
  /** Returns whether a repair has since brought all that it had to give. */
  compareIfCaughtUp(): boolean;
  requestRepair(): void;
}

/** Asks one peer at a time for a repair: asked together, each would send the same records. */
export class RepairQueue {
  readonly #waiting = new Set<Source>();
  readonly #counters: ReplicationCounters;
  #active: Source | undefined;
  #stalledTicks = 0;

  constructor(counters: ReplicationCounters) {
    this.#counters = counters;
  }

  want(source: Source): void {
    this.#waiting.add(source);
    this.#advance();
  }

  progressed(source: Source): void {
    if (source === this.#active) this.#stalledTicks = 0;
  }

  finished(source: Source): void {
    if (source === this.#active) this.#active = undefined;
    this.#advance();
  }

  forget(source: Source): void {
    this.#waiting.delete(source);
    this.finished(source);
  }

  /** A stalled repair only loses its turn. If its frames come after all, they are still good. */
  tick(): void {
    if (!this.#active || ++this.#stalledTicks < MAX_STALLED_TICKS) return;
    this.#counters.repairsStalled++;
    this.finished(this.#active);
  }

  #advance(): void {
    for (const source of this.#waiting) {
      if (this.#active) return;
      if (source.awaitsRepair) continue;
      this.#waiting.delete(source);
      if (!source.compareIfCaughtUp()) this.#begin(source);
    }
  }

  #begin(source: Source): void {
    this.#active = source;
    this.#stalledTicks = 0;
    source.requestRepair();
  }
}
