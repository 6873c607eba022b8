import type { AtomicTier } from '@uncorded/atomic/internal';
import type { LinkContext } from '@uncorded/links';
import type { Store } from '@uncorded/store';
import type { Random } from '@uncorded/transport';
import type { ReadsChannel } from './caches/reads-channel.js';
import type { HealthChannel } from './health/health-channel.js';
import type { Limiters } from './limiters/limiters.js';
import type { KeyOwners } from './owners/key-owners.js';
import type { PresenceChannel } from './presence/presence-channel.js';
import type { Topics } from './topics/topics.js';

/** The way to peers that run the original Uncorded, and have no links. */
export interface Originals {
  /** Resolves once that peer's data is here. */
  follow(address: string): Promise<void>;
  unfollow(address: string): void;
}

/** What the parts of one member share. */
export interface MemberContext extends LinkContext {
  readonly random: Random;
  readonly id: string;
  readonly store: Store;
  readonly topics: Topics;
  readonly presence: PresenceChannel;
  readonly health: HealthChannel;
  readonly owners: KeyOwners;
  readonly cacheReads: ReadsChannel;
  readonly limiters: Limiters;
  readonly atomic: AtomicTier | undefined;
  readonly hasStorage: boolean;
  /** A seed that cannot be reached is never taken for absent. */
  readonly waitsForSeeds: boolean;
  /** The range of ports that members share, or none. */
  readonly ports: readonly number[];
  isOwnHost(host: string): boolean;
  readonly originals?: Originals;
}

/** With a group of voters it takes a majority of them not to be, and otherwise half of the members. */
export function isCutOff({ atomic, health }: MemberContext): boolean {
  return atomic?.hasMajority === undefined ? health.reach.isCutOff : !atomic.hasMajority;
}
