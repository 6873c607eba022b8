import type { Logger, ThrottledLog } from '@uncorded/log';
import type { Store } from '@uncorded/store';
import type { Clock, Random } from '@uncorded/transport';
import type { LinkLimits } from './limits.js';
import type { Admission } from './links/admission.js';

export function createLinkCounters() {
  return {
    opened: 0,
    dialsFailed: 0,
    /** Callers that this member turned away. */
    refused: 0,
    /** Links closed because they carried garbage. */
    malformed: 0,
    /** Callers dropped before they said hello: they were too slow, or too many. */
    silent: 0,
    bytesSent: 0,
    bytesReceived: 0,
  };
}

export type LinkCounters = ReturnType<typeof createLinkCounters>;

/** The way to peers that run the original Uncorded, and have no links. */
export interface Originals {
  /** Resolves once that peer's data is here. */
  follow(address: string): Promise<void>;
  unfollow(address: string): void;
}

/** What the parts of one member share. */
export interface MemberContext {
  readonly clock: Clock;
  readonly random: Random;
  readonly cluster: string;
  readonly limits: LinkLimits;
  readonly store: Store;
  readonly hasStorage: boolean;
  /** A seed that cannot be reached is never taken for absent. */
  readonly waitsForSeeds: boolean;
  isOwnHost(host: string): boolean;
  readonly log: Logger;
  readonly throttled: ThrottledLog;
  readonly counters: LinkCounters;
  readonly admission: Admission;
  readonly originals?: Originals;
}
