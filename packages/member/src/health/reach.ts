import type { Deaths } from './deaths.js';
import type { Endings } from './endings.js';

/** A member that was lost for longer is taken to be gone, so that the rest need no operator. */
export const LOST_COUNTS_MS = 600_000;

/** Whether this member reaches half of those that may be serving. */
export class Reach {
  readonly #deaths: Deaths;
  readonly #endings: Endings;
  /** The members that discovery no longer names. */
  readonly #dropped = new Set<string>();

  constructor(deaths: Deaths, endings: Endings) {
    this.#deaths = deaths;
    this.#endings = endings;
  }

  /** How many other members it must reach. Half is enough, so one of two never stops. */
  peersNeeded(): number {
    return Math.ceil(this.#count().all / 2) - 1;
  }

  get isCutOff(): boolean {
    const { reached, all } = this.#count();
    return 2 * reached < all;
  }

  /** The dead that discovery has dropped. A newcomer's discovery never named them, so it must be told. */
  droppedDead(): string[] {
    return this.#deaths.list().flatMap(({ id }) => (this.#dropped.has(id) ? id : []));
  }

  discoveryChanged(address: string, isNamed: boolean): void {
    for (const id of this.#dropped) if (!this.#deaths.knows(id)) this.#dropped.delete(id);
    for (const member of [...this.#deaths.live(), ...this.#deaths.list()]) {
      if (member.address !== address) continue;
      if (isNamed) this.#dropped.delete(member.id);
      else this.#dropped.add(member.id);
    }
  }

  /** By address, so that a process which was replaced there counts once. */
  #count(): { reached: number; all: number } {
    const addresses = new Set<string>();
    for (const { id, address } of this.#deaths.live()) {
      if (!this.#endings.hasEnded(id)) addresses.add(address);
    }
    const reached = addresses.size;
    for (const { id, address, agoMs } of this.#deaths.list()) {
      const isGone = agoMs >= LOST_COUNTS_MS || this.#dropped.has(id) || this.#endings.hasEnded(id);
      if (!isGone) addresses.add(address);
    }
    return { reached, all: addresses.size };
  }
}
