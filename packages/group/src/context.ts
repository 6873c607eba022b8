import type { Logger, ThrottledLog } from '@uncorded/log';
import type { Storage, Store } from '@uncorded/store';
import type { Clock, Random } from '@uncorded/transport';
import type { Machine } from './state/machine.js';

export interface LivePeer {
  readonly id: string;
  readonly address: string;
  readonly tags: Readonly<Record<string, string>>;
  /** The features that it has stated, if it is linked. */
  readonly features: ReadonlySet<string> | undefined;
}

/** What a group must know of the member that it runs in. */
export interface Cluster {
  readonly id: string;
  /** Where it takes links. Empty if it does not listen. */
  readonly address: string;
  tags(): Readonly<Record<string, string>>;
  /** It has its peers' local data. */
  isReady(): boolean;
  /** Discovery has answered, and every seed has answered or proved absent. */
  hasHeardFromSeeds(): boolean;
  livePeers(): LivePeer[];
}

export interface GroupOptions {
  readonly machine: Machine;
  /** How many members must meet to found the group, and the size that it keeps. */
  readonly voters: number;
  /** After so long with no majority, `voters` members that are together recover by themselves. */
  readonly recoverAfterMs?: number;
  /** Past this, a write that needs more room is refused. */
  readonly maxBytes: number;
  /** The limits of the parts that have a budget of their own. */
  readonly budgets: Readonly<Record<string, number>>;
  readonly clock: Clock;
  readonly random: Random;
  /** The member's local data, for its limits and for `flush` and `sync`. */
  readonly store: Store;
  /** For the log alone. Without it this voter ends with its process. */
  readonly storage?: Storage;
  readonly log: Logger;
  readonly throttled: ThrottledLog;
  /** Tells whether the process that another's `self` describes is gone. */
  readonly witness?: { readonly self: string; hasEnded(process: string): boolean } | undefined;
  /** That member advertises this one's address, and is ready or has the lower id. */
  onTwin(memberId: string): void;
  /** That member has this voter's id, so one of the two runs from a clone of the other's disk. */
  onClone(memberId: string): void;
}

/** Stated in the hello by members that have the `voters` option. */
export const FEATURE = 'atomic';
