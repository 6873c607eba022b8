import { type Logger, ThrottledLog } from '@uncorded/log';
import type { Clock } from '@uncorded/transport';
import { Admission, type AdmissionOptions } from './admission/admission.js';

export interface LinkLimits {
  /** The largest first frame of a link. It holds the member list, at about 100 bytes a member. */
  readonly maxHelloBytes: number;
  /** How long a dial and its hello may take together, and how long a caller may stay silent. */
  readonly helloTimeoutMs: number;
  /** Accepted links that have not said hello. One more closes the oldest. */
  readonly maxPendingLinks: number;
  /** How long a link that is being closed may take to deliver what was written to it. */
  readonly drainTimeoutMs: number;
}

export const defaultLinkLimits: LinkLimits = {
  maxHelloBytes: 1024 * 1024,
  helloTimeoutMs: 5_000,
  maxPendingLinks: 128,
  drainTimeoutMs: 3_000,
};

function createLinkCounters() {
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

/** What the parts of one member's links share. It can be read before anything listens. */
export interface LinkContext {
  readonly clock: Clock;
  readonly cluster: string;
  /** The program that this member is part of, if only that may tell it from another cluster. */
  readonly application?: string | undefined;
  /** The range of ports on which members are sought. Whoever is on one may be of any application. */
  readonly ports?: readonly number[];
  readonly limits: LinkLimits;
  readonly log: Logger;
  readonly throttled: ThrottledLog;
  readonly counters: LinkCounters;
  readonly admission: Admission;
}

export function createLinkContext(
  options: Pick<LinkContext, 'clock' | 'cluster' | 'application' | 'log'> & {
    limits?: LinkLimits;
    admission?: AdmissionOptions;
  },
): LinkContext {
  const { clock, cluster, application, log, limits = defaultLinkLimits } = options;
  const throttled = new ThrottledLog(log, clock);
  const admission = new Admission(clock, throttled, options.admission);
  return {
    clock,
    cluster,
    application,
    limits,
    log,
    throttled,
    counters: createLinkCounters(),
    admission,
  };
}

export function isInRange(address: string, ports: readonly number[] = []): boolean {
  return ports.some((port) => address.endsWith(`:${port}`));
}
