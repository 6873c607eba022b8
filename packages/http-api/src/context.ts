import type { Logger } from '@uncorded/log';
import type { Db, Member, ServerStats } from '@uncorded/member';
import type { Store } from '@uncorded/store';

export type AtomicTier = NonNullable<Member['atomic']>;

/** All that the HTTP routes may know of a member. */
export interface HttpContext
  extends Pick<Db, 'publish' | 'subscribe' | 'quorum' | 'sync' | 'health'> {
  readonly store: Store;
  readonly presences: Member['presences'];
  /** `undefined` without the `voters` option. */
  readonly atomic?: AtomicTier | undefined;
  readonly limiters: Member['limiters'];
  /** Whether to serve the data and cluster routes. */
  readonly api: boolean;
  /** Where they are served instead, with the `apiBind` option. */
  apiElsewhere?(): string | undefined;
  /** Whether to serve the original Uncorded's stream. */
  readonly legacy: boolean;
  /** What every route but the probes asks for, if there is one. */
  readonly token: string | undefined;
  /** The ranges that need no token where there is none, beside loopback. */
  readonly allow: readonly string[];
  /** Names that the member answers to, beside IP addresses, localhost and the advertised host. */
  readonly allowedHosts: readonly string[];
  readonly log: Logger;
  /** Aborts when the member begins to close, which ends every wait and watch. */
  readonly closing: AbortSignal;
  advertisedHost(): string | undefined;
  /** Whether a peer at this address may read the original's stream without the token. */
  admits(ip: string): boolean;
  isReady(): boolean;
  /** As `isReady`, but it stays true while the member closes. */
  hasCaughtUp(): boolean;
  /** Whether a linked peer has the `voters` option. */
  isAmongVoters(): boolean;
  members(): ReturnType<Db['members']>;
  stats(): ServerStats;
  join(addresses: string[]): Promise<void>;
  leave(): Promise<void>;
}
