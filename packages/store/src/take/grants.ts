import type { Clock } from '@uncorded/transport';

/** At least this many of a peer's latest wins are kept, and at most twice as many. */
const KEPT_WINS = 10_000;
/** They are kept for at least this long after its channel has closed. */
const KEPT_MS = 60_000;

interface Wins {
  latest: Set<number>;
  earlier?: Set<number>;
  /** On the monotonic clock. */
  keptUntilMs: number;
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
    const wins: Wins = this.#byPeer.get(peerId) ?? { latest: new Set(), keptUntilMs: Infinity };
    this.#byPeer.set(peerId, wins);
    wins.keptUntilMs = Infinity;
    if (wins.latest.add(serial).size < KEPT_WINS) return;
    wins.earlier = wins.latest;
    wins.latest = new Set();
  }

  /** Also forgets the peers that went long ago, so that they never pile up. */
  peerClosed(peerId: string): void {
    const nowMs = this.#clock.monotonic();
    for (const [id, wins] of this.#byPeer) {
      if (id === peerId) wins.keptUntilMs = nowMs + KEPT_MS;
      else if (wins.keptUntilMs < nowMs) this.#byPeer.delete(id);
    }
  }
}
