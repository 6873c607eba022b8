import type { Clock } from '../clock.js';
import type { DatagramTransport, LinkTransport } from '../contracts.js';
import type { Random } from '../random.js';

/** One run of one process: all that protocol code needs from the world. */
export interface SimulatedHost {
  readonly address: string;
  readonly clock: Clock;
  readonly random: Random;
  readonly datagram: DatagramTransport;
  readonly link: LinkTransport;
  readonly traffic: Traffic;
  /** Sets how far its wall clock is ahead of true time. Timers and monotonic time ignore it. */
  setClockOffset(offsetMs: number): void;
}

/** Running totals of what a host sent, whether or not it arrived. */
export interface Traffic {
  readonly datagramsSent: number;
  readonly datagramBytesSent: number;
  readonly linkBytesSent: number;
}

/** An address, or anything that has one. It names the latest run on that address. */
export type HostReference = string | { readonly address: string };
