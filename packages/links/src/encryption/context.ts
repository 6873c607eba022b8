import type { ThrottledLog } from '@uncorded/log';
import type { Clock, DatagramTransport, LinkTransport } from '@uncorded/transport';
import type { RefusalListener } from '../admission/recent-refusals.js';
import type { Keys } from './keys.js';

/** Transports whose endpoints have the addresses that peers are to use. */
export interface Network {
  readonly datagram: DatagramTransport;
  readonly link: LinkTransport;
  /** What it has turned away, if it checks its peers. */
  stats?(): Record<string, number>;
  /** Frees what was opened besides the two endpoints. */
  close?(): Promise<void>;
}

export interface HandshakeLimits {
  readonly helloTimeoutMs: number;
  readonly maxPendingLinks: number;
}

export function newCounters() {
  return {
    /** Not encrypted with any of this member's secrets, or changed on the way. */
    datagramsJunk: 0,
    /** Genuine, but dated too far from now, or before this member started. */
    datagramsUntimely: 0,
    datagramsRepeated: 0,
    /** Callers with another secret, or none. */
    linksRefused: 0,
    /** Callers that ran out of time, or made room for newer ones. */
    linksSilent: 0,
    linksPending: 0,
    /** Dials on which every secret was refused. */
    dialsRefused: 0,
  };
}

export interface EncryptionContext {
  /** One for each secret. The first sends. */
  readonly keys: readonly Keys[];
  readonly clock: Clock;
  readonly log: ThrottledLog;
  readonly limits: HandshakeLimits;
  /** Hears of each caller that is turned away. */
  readonly onRefusal?: RefusalListener;
  readonly counters: ReturnType<typeof newCounters>;
}
