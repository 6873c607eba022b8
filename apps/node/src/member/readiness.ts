import { codeOf } from '../errors.js';

/**
 * Failures that show that no member is at an address. Any other, such as a refusal or a resolver
 * that is down, may hide a member with data, and empty members must not vouch for each other then.
 */
const ABSENCE_CODES = new Set([
  'ECONNREFUSED',
  'ETIMEDOUT',
  'EHOSTUNREACH',
  'EHOSTDOWN',
  'ENETUNREACH',
  'ENOTFOUND',
  'SELF',
  'WRONG_MEMBER',
]);

export function provesAbsence(dialError: unknown): boolean {
  return ABSENCE_CODES.has(codeOf(dialError));
}

/**
 * The rule for `ready`: a ready peer has caught this member up; or else discovery has answered,
 * every seed has answered or proved absent, and every live peer has caught this member up or proved
 * absent. Stored and discovered peers count as seeds.
 */
export class Readiness {
  readonly #hasDiscoveryAnswered: () => boolean;
  readonly #awaitedSeeds = new Set<string>();
  readonly #caughtUpBy = new Set<string>();
  readonly #absentPeers = new Set<string>();
  #isVouchedFor = false;

  constructor(hasDiscoveryAnswered: () => boolean) {
    this.#hasDiscoveryAnswered = hasDiscoveryAnswered;
  }

  /** A seed that answered is settled: from then on it counts as a live peer. */
  seedTried(address: string, isSettled: boolean): void {
    if (isSettled) this.#awaitedSeeds.delete(address);
    else this.#awaitedSeeds.add(address);
  }

  peerTried(id: string, isAbsent: boolean): void {
    if (isAbsent) this.#absentPeers.add(id);
    else this.#absentPeers.delete(id);
  }

  caughtUp(id: string, peerIsReady: boolean): void {
    this.#caughtUpBy.add(id);
    this.#isVouchedFor ||= peerIsReady;
  }

  /** The seeds' addresses and the peers' ids that stand in the way. */
  awaited(livePeers: readonly string[]): {
    discovery: boolean;
    seeds: string[];
    members: string[];
  } {
    return {
      discovery: !this.#hasDiscoveryAnswered(),
      seeds: [...this.#awaitedSeeds],
      members: livePeers.filter((id) => !this.#caughtUpBy.has(id) && !this.#absentPeers.has(id)),
    };
  }

  isMet(livePeers: readonly string[]): boolean {
    if (this.#isVouchedFor) return true;
    const { discovery, seeds, members } = this.awaited(livePeers);
    return !discovery && seeds.length === 0 && members.length === 0;
  }
}
