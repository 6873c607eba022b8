/**
 * The rule for `ready`: a ready peer has caught this member up; or else discovery has answered,
 * every seed is a live peer or proved absent, and every live peer has caught this member up or proved
 * absent. Stored and discovered peers count as seeds.
 */
export class Readiness {
  readonly #hasDiscoveryAnswered: () => boolean;
  readonly #awaitedSeeds: () => string[];
  readonly #caughtUpBy = new Set<string>();
  readonly #absentPeers = new Set<string>();
  /** The ready peers whose data it has. */
  readonly readyPeers = new Set<string>();

  constructor(hasDiscoveryAnswered: () => boolean, awaitedSeeds: () => string[]) {
    this.#awaitedSeeds = awaitedSeeds;
    this.#hasDiscoveryAnswered = hasDiscoveryAnswered;
  }

  peerTried(id: string, isAbsent: boolean): void {
    if (isAbsent) this.#absentPeers.add(id);
    else this.#absentPeers.delete(id);
  }

  caughtUp(id: string, peerIsReady: boolean): void {
    this.#caughtUpBy.add(id);
    if (peerIsReady) this.readyPeers.add(id);
  }

  /** The seeds' addresses and the peers' ids that stand in the way. */
  awaited(livePeers: readonly string[]): {
    discovery: boolean;
    seeds: string[];
    members: string[];
  } {
    return {
      discovery: !this.#hasDiscoveryAnswered(),
      seeds: this.#awaitedSeeds(),
      members: livePeers.filter((id) => !this.#caughtUpBy.has(id) && !this.#absentPeers.has(id)),
    };
  }

  awaitsNobody(livePeers: readonly string[]): boolean {
    const { discovery, seeds, members } = this.awaited(livePeers);
    return !discovery && seeds.length === 0 && members.length === 0;
  }
}
