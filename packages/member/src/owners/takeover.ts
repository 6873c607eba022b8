import type { Store } from '@uncorded/store';
import type { HandedOver } from './frames.js';
import { type Peer, SILENT_TICKS } from './peer.js';
import { Standing } from './ranking.js';

/** A wait for one member: for its hand-over, and then to catch up with its store. */
interface Hold {
  ticks: number;
  readonly isCatchingUp: boolean;
  /** It was named by a peer, and this member has yet to hear of it. */
  isHearsay: boolean;
}

export interface TakeoverOptions {
  readonly id: string;
  readonly store: Pick<Store, 'catchUpWith'>;
  readonly peers: ReadonlyMap<string, Peer>;
  /** `tick` is due from now on. */
  onHold(): void;
  onOver(): void;
}

/** What a member waits for before it decides for keys that were another's. Each wait lasts a second at most. */
export class Takeover {
  /** Its store may hold decisions, so whoever takes keys from it must catch up with it. */
  hasDecided = false;
  /** It has neither caught up nor given up on that, so it may not have met the owner. */
  isStarting = true;
  /** By member. Its own is for its start. */
  readonly #holds = new Map<string, Hold>();
  readonly #options: TakeoverOptions;

  constructor(options: TakeoverOptions) {
    this.#options = options;
  }

  get isUnderWay(): boolean {
    return this.#holds.size > 0;
  }

  awaits(id: string): boolean {
    return this.#holds.has(id);
  }

  /** Waits for that member's hand-over, or with this member's own id for the end of its start. */
  expect(id: string): void {
    this.#hold(id);
  }

  endStart(): void {
    this.isStarting = false;
    this.#holds.delete(this.#options.id);
  }

  handedOver(id: string, [, hasDecided, owners, departed]: HandedOver): void {
    if (this.#holds.get(id)?.isCatchingUp === false) {
      const isStranger = (it: string) => it !== this.#options.id && !this.#options.peers.has(it);
      // Two members that join at once may not have met yet, and would both decide.
      for (const it of owners.filter(isStranger))
        if (!this.#holds.has(it)) this.#hold(it).isHearsay = true;
      // One that leaves takes no new link, so its own hand-over would never come.
      for (const it of departed.filter(isStranger)) this.#holds.delete(it);
    }
    if (hasDecided) this.#catchUpWith(id);
    else this.#release(id);
  }

  tick(live: ReadonlySet<string>): void {
    for (const [id, hold] of [...this.#holds]) {
      const isSelf = id === this.#options.id;
      if (live.has(id)) hold.isHearsay = false;
      if (--hold.ticks > 0 && (isSelf || hold.isHearsay || live.has(id))) continue;
      if (isSelf) this.isStarting = false;
      else if (!this.#options.peers.has(id)) this.#catchUpWithOwners();
      this.#release(id);
    }
  }

  #catchUpWith(id: string): void {
    this.hasDecided = true;
    const hold = this.#hold(id, true);
    const release = () => this.#holds.get(id) === hold && this.#release(id);
    this.#options.store.catchUpWith(id, new AbortController().signal).then(release, release);
  }

  /** A member that left without meeting this one has given its decisions to the others. */
  #catchUpWithOwners(): void {
    for (const { id, isSilent, standing } of this.#options.peers.values())
      if (!isSilent && standing > Standing.starting && !this.#holds.has(id)) this.#catchUpWith(id);
  }

  #hold(id: string, isCatchingUp = false): Hold {
    const hold = { ticks: SILENT_TICKS, isCatchingUp, isHearsay: false };
    this.#holds.set(id, hold);
    this.#options.onHold();
    return hold;
  }

  #release(id: string): void {
    if (this.#holds.delete(id) && this.#holds.size === 0) this.#options.onOver();
  }
}
