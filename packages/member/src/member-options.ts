import type { Discovery } from '@uncorded/discovery';
import type { AdmissionOptions, Channel, RefusalListener } from '@uncorded/links';
import type { Network } from '@uncorded/links/internal';
import type { Logger } from '@uncorded/log';
import type { Storage, Store } from '@uncorded/store';
import type { TuningOptions } from '@uncorded/swim';
import type { Clock, Random } from '@uncorded/transport';
import type { Originals } from './context.js';
import type { ProcessWitness } from './health/endings.js';
import type { Tags } from './identity/tags.js';
import type { Limits } from './limits.js';

export type OpenNetwork = (onRefusal: RefusalListener) => Network | Promise<Network>;

export interface MemberOptions {
  readonly clock: Clock;
  readonly random: Random;
  readonly log: Logger;
  readonly name: string;
  readonly tags?: Tags;
  readonly cluster: string;
  /** The program that it is part of, if only that may tell it from another cluster. */
  readonly application?: string;
  /** Without it the member is alone for good. */
  readonly openNetwork?: OpenNetwork;
  readonly admission?: AdmissionOptions;
  readonly seeds?: readonly string[];
  /** A range of ports that members share. They are sought on all of it, on each host that is known. */
  readonly ports?: readonly number[];
  readonly discovery?: Discovery;
  /** Without it, peers that run the original Uncorded are taken for strangers. */
  readonly followOriginals?: (store: Store) => Originals;
  readonly storage?: Storage;
  /** Turns the atomic tier on. Its `storage` is for its log alone. */
  readonly atomic?: { voters: number; recoverAfterMs?: number; storage?: Storage };
  /** Opened on each link, beside the store's and SWIM's. */
  readonly channels?: readonly Channel[];
  /** Counts from when it listens and its storage has loaded. */
  readonly readyTimeoutMs?: number;
  /** Only a member's own answer settles a seed, and an empty discovery is not taken for whole. */
  readonly waitsForSeeds?: boolean;
  /** Knows the hosts that are this machine, besides the one in the member's address. */
  readonly isOwnHost?: (host: string) => boolean;
  /** Without it, no crash is ever proved. */
  readonly witness?: ProcessWitness;
  readonly swim?: TuningOptions;
  readonly limits?: Partial<Limits>;
  /** Turns what `join` was given into link addresses, or throws. */
  parseAddresses(addresses: unknown): string[];
}
