import type { Clock, Timer } from '../environment.js';

/** At least this many of a peer's latest wins are kept, and at most twice as many. */
const KEPT_WINS = 10_000;
/** How long they are kept for a peer whose channel has closed. */
const KEPT_MS = 60_000;

interface Wins {
  latest: Set<number>;
  earlier?: Set<number>;
  expiry?: Timer;
}

/**
 * The serials of the takes that each peer has won here. An answer can be lost with its channel, as
 * when two members dial each other at once, and the peer then asks again on the next one.
 */
export class Grants {
  readonly #clock: Clock;
  readonly #byPeer = new Map<string, Wins>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  has(peerId: string, serial: number): boolean {
    const wins = this.#byPeer.get(peerId);
    return wins !== undefined && (wins.latest.has(serial) || !!wins.earlier?.has(serial));
  }

  add(peerId: string, serial: number): void {
    const wins = this.#byPeer.get(peerId) ?? { latest: new Set() };
    this.#byPeer.set(peerId, wins);
    wins.expiry?.cancel();
    if (wins.latest.add(serial).size < KEPT_WINS) return;
    wins.earlier = wins.latest;
    wins.latest = new Set();
  }

  peerClosed(peerId: string): void {
    const wins = this.#byPeer.get(peerId);
    if (!wins) return;
    wins.expiry?.cancel();
    wins.expiry = this.#clock.after(KEPT_MS, () => this.#byPeer.delete(peerId));
  }

  close(): void {
    for (const { expiry } of this.#byPeer.values()) expiry?.cancel();
    this.#byPeer.clear();
  }
}
