import { defaultLimits as defaultStoreLimits, type StoreLimits } from '@uncorded/store';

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

export interface Limits extends StoreLimits, LinkLimits {
  /** The size of the member list. Members beyond it are refused. */
  readonly maxMembers: number;
  /** How long a client may take to send a request, with its body. */
  readonly requestTimeoutMs: number;
  /** HTTP connections that are not links. One more closes the one that has been idle longest. */
  readonly maxConnections: number;
  /** Uploads, answers and streams that are held for all HTTP clients. Past it the worst is cut. */
  readonly maxHttpBufferBytes: number;
}

export const defaultLinkLimits: LinkLimits = {
  maxHelloBytes: 1024 * 1024,
  helloTimeoutMs: 5_000,
  maxPendingLinks: 128,
  drainTimeoutMs: 3_000,
};

export const defaultLimits: Limits = {
  ...defaultStoreLimits,
  ...defaultLinkLimits,
  maxMembers: 10_000,
  requestTimeoutMs: 30_000,
  maxConnections: 10_000,
  maxHttpBufferBytes: 64 * 1024 * 1024,
};

export function withDefaults(limits: Partial<Limits> = {}): Limits {
  return pick(limits, defaultLimits);
}

/** Each layer's share, with its defaults. */
export function splitLimits(limits: Partial<Limits> = {}) {
  return {
    store: pick(limits, defaultStoreLimits),
    link: pick(limits, defaultLinkLimits),
    maxMembers: limits.maxMembers ?? defaultLimits.maxMembers,
  };
}

function pick<Share extends Partial<Limits>>(limits: Partial<Limits>, defaults: Share): Share {
  const names = Object.keys(defaults) as (keyof Limits)[];
  return Object.fromEntries(names.map((name) => [name, limits[name] ?? defaults[name]])) as Share;
}
