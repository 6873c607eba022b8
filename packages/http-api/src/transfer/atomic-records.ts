import { type Counts, MAX_PAGE_ITEMS } from '@uncorded/api/internal';
import { codeOf } from '@uncorded/error';
import { encoding, rules, type StoreLimits } from '@uncorded/store';
import type { AtomicTier, HttpContext } from '../context.js';
import { tierOf } from '../request/atomic-tier.js';
import { Problem } from '../response/problem.js';

/** One key of an atomic map. Its version stays behind, since versions belong to one group. */
export interface AtomicItem {
  kind: 'atomic-map';
  name: string;
  key: string;
  value: unknown;
  expiresAt: number;
}

export type AtomicStep = (options: {
  dryRun?: boolean;
  overwrite?: boolean;
  /** That of the export. */
  origin?: string;
}) => Promise<keyof Counts>;

/** Longer than an election, and shorter than a client waits by default. */
const LISTING_TIMEOUT_MS = 3_000;
/** Enough to share entries of the log, and few enough to leave room for the application's calls. */
const CONCURRENT_CALLS = 128;
/** Each of these says of one call, and not of a batch, whether anything has changed. */
const interruptions = new Set(['NO_QUORUM', 'OUTCOME_UNKNOWN', 'CLOSED', 'TOO_MANY_WAITING_CALLS']);

/** An export must not leave them out in silence, so this rejects if they cannot be read. */
export async function atomicMapsOf({ atomic, isAmongVoters }: HttpContext, signal: AbortSignal) {
  if (!atomic && isAmongVoters()) {
    throw new Problem(
      'NO_VOTERS',
      'This member has no "voters", so it cannot read its cluster\'s atomic maps and jobs. Ask one that has. To export the rest, pass --skip-atomic (skipAtomic over HTTP).',
    );
  }
  try {
    return (await atomic?.mapCalls().list({}, { timeout: LISTING_TIMEOUT_MS, signal })) ?? [];
  } catch (error) {
    if (codeOf(error) !== 'NO_QUORUM') throw error;
    throw new Problem(
      'NO_QUORUM',
      'No majority of the voters answered, so the atomic maps and jobs cannot be read. To export the rest, pass --skip-atomic (skipAtomic over HTTP).',
    );
  }
}

export async function* atomicPages(tier: AtomicTier, name: string, signal: AbortSignal) {
  let after: string | undefined;
  do {
    const page = await tier.plainMap(name).pageOfEntries({ after, limit: MAX_PAGE_ITEMS, signal });
    yield page.items.map(
      ([key, { value, expiresAt }]): AtomicItem => ({
        kind: 'atomic-map',
        name,
        key,
        value,
        expiresAt,
      }),
    );
    after = page.next;
  } while (after !== undefined);
}

/** Throws if the item is refused. What is there wins, unless the step is told to overwrite. */
export function prepareAtomic(member: HttpContext, item: AtomicItem): AtomicStep {
  const { key, value, expiresAt } = item;
  const { limits } = member.store;
  const tier = tierOf(member);
  const map = tier.plainMap(item.name);
  rules.checkKey(key, limits);
  const encoded = encoding.encode(value, limits);
  const lifetime = expiresAt === Infinity ? { ttl: Infinity } : { expiresAt };
  return async ({ dryRun, overwrite, origin }) => {
    if (expiresAt <= Date.now()) return 'expired';
    // A member may learn of its group only through this read.
    const mayBeOwn = origin !== undefined && origin === (tier.origin ?? origin);
    const read = dryRun || mayBeOwn ? await map.get(key) : undefined;
    // This log had the key at the export, so no record of takes is needed to tell that it went.
    if (!read && mayBeOwn && origin === tier.origin) return 'gone';
    const found = read || dryRun ? read : await map.setIfAbsent(key, value, lifetime);
    if (!found || ('won' in found && found.won)) return 'written';
    if (encoding.encode(found.value, limits) === encoded) return 'present';
    if (!overwrite) return 'differs';
    if (!dryRun) await map.set(key, value, lifetime);
    return 'written';
  };
}

/** Adds each step's outcome to `counts`. */
export async function runAtomicSteps(
  steps: readonly AtomicStep[],
  options: Parameters<AtomicStep>[0],
  { maxWaitingCalls }: StoreLimits,
  counts: Counts,
): Promise<void> {
  const size = Math.min(CONCURRENT_CALLS, Math.ceil(maxWaitingCalls / 2));
  for (let start = 0; start < steps.length; start += size) {
    const running = steps.slice(start, start + size).map((step) => step(options));
    for (const outcome of await Promise.all(running)) counts[outcome]++;
  }
}

/** What a batch fails with, when one of its writes to the atomic tier has failed with `error`. */
export function batchErrorOf(error: unknown): unknown {
  if (!interruptions.has(codeOf(error))) return error;
  const detail = `The atomic tier stopped answering (${codeOf(error)}), and part of the batch may stand.`;
  return new Problem('TIMEOUT', detail);
}
