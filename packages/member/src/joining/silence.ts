import { hostOf } from '@uncorded/transport/internal';
import type { Absence } from './absence.js';

export interface NamedSeed {
  readonly address: string;
  readonly absence: Absence;
  readonly memberId?: string | undefined;
  /** It is one port of a host that is searched on a whole range. */
  readonly isGuess: boolean;
}

const SELF = Symbol('self');

/**
 * Whether over half of the named seeds have answered, if only by refusing. If so the silent ones
 * are most likely down. If not, a firewall may stand between this member and its cluster.
 */
export function haveMostAnswered(
  seeds: readonly NamedSeed[],
  { isSelfNamed, isOwnHost }: { isSelfNamed: boolean; isOwnHost(host: string): boolean },
): boolean {
  const namesOfOwnHost = new Set(
    seeds.filter(({ absence }) => absence.code === 'SELF').map(({ address }) => hostOf(address)),
  );
  // A member counts once under all its names, and a host once for its whole range.
  function identityOf({ address, absence, memberId, isGuess }: NamedSeed) {
    if (!isGuess) return absence.code === 'SELF' ? SELF : (memberId ?? address);
    const host = hostOf(address);
    return isOwnHost(host) || namesOfOwnHost.has(host) ? SELF : host;
  }
  const hasAnswered = new Map<string | symbol, boolean>(isSelfNamed ? [[SELF, true]] : []);
  for (const seed of seeds) {
    // A name with no host says nothing of the network.
    if (seed.absence.code === 'ENOTFOUND') continue;
    const identity = identityOf(seed);
    hasAnswered.set(identity, hasAnswered.get(identity) || !seed.absence.isSilent);
  }
  return [...hasAnswered.values()].filter(Boolean).length > hasAnswered.size / 2;
}
