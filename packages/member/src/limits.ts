import type { LinkLimits } from '@uncorded/links';
import { defaultLinkLimits } from '@uncorded/links/internal';
import type { StoreLimits } from '@uncorded/store';
import { defaultLimits as defaultStoreLimits, machine } from '@uncorded/store/internal';
import { type Clock, systemClock } from '@uncorded/transport';
import { defaultPresenceLimits, type PresenceLimits } from './presence/limits.js';
import { defaultTopicLimits, type TopicLimits } from './topics/topics.js';

export interface Limits extends StoreLimits, LinkLimits, TopicLimits, PresenceLimits {
  /** All atomic keys and leases, by about the memory that they take on a voter. */
  readonly maxAtomicBytes: number;
  /** All jobs, likewise. */
  readonly maxJobBytes: number;
  /** The keys of all limiters, likewise. Without voters they also keep within half of `maxBytes`. */
  readonly maxLimiterBytes: number;
  /** The size of the member list. Members beyond it are refused. */
  readonly maxMembers: number;
  /** How long a client may take to send a request, with its body. */
  readonly requestTimeoutMs: number;
  /** HTTP connections that are not links. One more closes the one that has been idle longest. */
  readonly maxConnections: number;
  /** Uploads, answers and streams that are held for all HTTP clients. Past it the worst is cut. */
  readonly maxHttpBufferBytes: number;
}

const MIB = 1024 * 1024;

/** Those whose defaults follow the memory, at their most. A seed must replay alike on any machine. */
const simulatedLimits = {
  maxBytes: Infinity,
  maxHeapBytes: Infinity,
  maxAtomicBytes: 512 * MIB,
  maxJobBytes: 512 * MIB,
  maxLimiterBytes: 256 * MIB,
  maxTopicQueueBytes: defaultTopicLimits.maxTopicQueueBytes,
  ...defaultPresenceLimits,
};

/**
 * All budgets must fit the heap at once. The group's count twice: a member keeps its state until a
 * snapshot is whole, and a snapshot that it sends or stores keeps what has been replaced since.
 * So keys, jobs with their kept results, and limiters take under a quarter together.
 */
const byHeap = (name: keyof typeof simulatedLimits, divisor: number) =>
  Math.min(simulatedLimits[name], Math.floor(machine.heapBytes / divisor));

export const defaultLimits: Limits = {
  ...defaultStoreLimits,
  ...defaultLinkLimits,
  ...defaultTopicLimits,
  maxAtomicBytes: byHeap('maxAtomicBytes', 16),
  maxJobBytes: byHeap('maxJobBytes', 11),
  maxLimiterBytes: byHeap('maxLimiterBytes', 32),
  maxTopicQueueBytes: byHeap('maxTopicQueueBytes', 32),
  // Every member also holds what each of its peers tracks.
  maxTrackedBytes: byHeap('maxTrackedBytes', 128),
  maxTrackedKeys: byHeap('maxTrackedKeys', 32 * 1024),
  maxMembers: 10_000,
  requestTimeoutMs: 30_000,
  maxConnections: 10_000,
  maxHttpBufferBytes: 64 * MIB,
};

export function withDefaults(limits: Partial<Limits> = {}): Limits {
  return pick(limits, defaultLimits);
}

/** Each layer's share, with its defaults. */
export function splitLimits(given: Partial<Limits> | undefined, clock: Clock) {
  const defaults = clock === systemClock ? defaultLimits : { ...defaultLimits, ...simulatedLimits };
  const limits = pick(given ?? {}, defaults);
  return {
    maxAtomicBytes: limits.maxAtomicBytes,
    maxJobBytes: limits.maxJobBytes,
    maxLimiterBytes: limits.maxLimiterBytes,
    store: pick(limits, defaultStoreLimits),
    topics: pick(limits, defaultTopicLimits),
    presence: pick(limits, defaultPresenceLimits),
    link: pick(limits, defaultLinkLimits),
  };
}

function pick<Share extends Partial<Limits>>(limits: Partial<Limits>, defaults: Share): Share {
  const names = Object.keys(defaults) as (keyof Limits)[];
  return Object.fromEntries(names.map((name) => [name, limits[name] ?? defaults[name]])) as Share;
}
