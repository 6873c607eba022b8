import { UncordedError } from '@uncorded/error';
import { encoding } from '@uncorded/store';
import { defaultLimits } from '@uncorded/store/internal';
import * as z from 'zod';
import { algorithms, type KeyState } from './algorithms.js';

/** Some three thousand years. Sums of such times stay exact. */
export const MAX_WINDOW_MS = 10 ** 14;

const COPY_LAG_MS = 100;

const length = z.int().min(1).max(MAX_WINDOW_MS);

export const requestSchema = z.object({
  /** `restart` is a `reset` and a `consume` at one moment. */
  action: z.enum(['consume', 'get', 'reset', 'restart']),
  algorithm: z.enum(Object.keys(algorithms) as (keyof typeof algorithms)[]),
  limit: z.int().min(1),
  window: length,
  cost: z.int(),
  blockFor: length.optional(),
});

/** What is asked about one key. It carries its limiter's options, since any member may decide it. */
export interface LimitRequest {
  readonly action: 'consume' | 'get' | 'reset' | 'restart';
  readonly algorithm: keyof typeof algorithms;
  readonly limit: number;
  readonly window: number;
  /** Below 0 for a refund. */
  readonly cost: number;
  /** A refusal then blocks the key for so long, after which it starts afresh. */
  readonly blockFor?: number | undefined;
}

let compiledSchema: z.ZodType | undefined;

export function isLimitRequest(value: LimitRequest): boolean {
  compiledSchema ??= z.compile(requestSchema);
  return compiledSchema.safeParse(value).success;
}

/** As `Usage` has them. For a `reset`, they are those of the moment before. */
export type Reading = [used: number, retryAfter: number, resetAfter: number];

export interface Decision {
  readonly reading: Reading;
  /** The very state that was given, if nothing has changed. */
  readonly state: KeyState | undefined;
}

/** The whole of a limiter's logic, in the log and on a key's owner alike. `held` has not ended by `now`. */
export function decide(held: KeyState | undefined, request: LimitRequest, now: number): Decision {
  const { action, algorithm, limit, cost, blockFor } = request;
  const before = action === 'restart' ? undefined : held;
  const onlyLooks = cost === 0 && (action === 'get' || action === 'reset');
  if (!before && onlyLooks) return { reading: [0, 0, 0], state: undefined };
  // A blocked key has nothing but its end.
  if (before?.length === 1) {
    const leftMs = before[0]! - now;
    return { reading: [limit, leftMs, leftMs], state: action === 'reset' ? undefined : held };
  }
  const { state, used, retryAfter, resetAfter } = algorithms[algorithm](before, cost, now, request);
  const reading: Reading = [used, retryAfter, resetAfter];
  if (action === 'get') return { reading, state: held };
  if (action === 'reset') return { reading, state: undefined };
  if (retryAfter === 0) return { reading, state };
  if (!blockFor) return { reading, state: held };
  return { reading: [used, blockFor, resetAfter], state: [now + blockFor] };
}

/**
 * The refusal that a member's own copy shows. A copy lags, so one that is about to end is left to
 * whoever decides: a caller that has waited its `retryAfter` must not be refused again.
 */
export function refusalIn(held: KeyState, request: LimitRequest, now: number): Reading | undefined {
  const { reading, state } = decide(held, request, now);
  return state === held && reading[1] > COPY_LAG_MS ? reading : undefined;
}

export const encodeState = (state: KeyState): string => encoding.encode(state, defaultLimits);

let latest: { text: string; state: KeyState | undefined } = { text: '', state: undefined };

/** Text that is no state counts as none. A flood asks for the same one again and again. */
export function decodeState(text: string): KeyState | undefined {
  if (text !== latest.text) latest = { text, state: stateIn(text) };
  return latest.state;
}

function stateIn(text: string): KeyState | undefined {
  const value: unknown = encoding.decode(text);
  const isState = Array.isArray(value) && value.length > 0 && value.every(Number.isFinite);
  return isState ? value : undefined;
}

export const limitersFull = () =>
  new UncordedError(
    'STORE_FULL',
    'The limiters have used up their budget, and take no new key until some have expired. Shorten their windows, or raise limits.maxLimiterBytes on every member.',
  );
