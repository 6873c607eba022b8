import type { Expiry, Moment } from '@uncorded/crdt';
import { invalidOption, StoreError } from '../error.js';

export interface ExpiryOptions {
  /** Milliseconds to live. `Infinity` never expires. Nullish means the collection's default. */
  ttl?: number | null;
  /** The same, as a wall time. */
  expiresAt?: number | Date | null;
}

const NEVER: Expiry = { expiresAt: Infinity, deadline: Infinity };

/** Over 30,000 years. Beyond it a time is no longer exact, and may as well be never. */
export const MAX_LIFETIME_MS = 2 ** 50;

export function checkDefaultTtl(ttl: unknown): number {
  if (typeof ttl === 'number' && ttl > 0) return ttl;
  throw invalidOption("A collection's ttl", 'a number of milliseconds above 0');
}

/** When a write made now expires, or `undefined` if that is past already. */
export function expiryOf(
  options: ExpiryOptions,
  defaultTtl: number,
  at: Moment,
): Expiry | undefined {
  const lifetimeMs = Math.ceil(lifetimeOf(options, at) ?? defaultTtl);
  return lifetimeMs > 0 ? expiryAfter(lifetimeMs, at) : undefined;
}

export function expiryAfter(lifetimeMs: number, at: Moment): Expiry {
  if (lifetimeMs > MAX_LIFETIME_MS) return NEVER;
  return { expiresAt: at.now + lifetimeMs, deadline: at.monotonic + lifetimeMs };
}

function lifetimeOf(options: ExpiryOptions, at: Moment): number | undefined {
  const { ttl, expiresAt } = options;
  if (ttl != null && expiresAt != null) {
    throw new StoreError('INVALID_OPTION', 'Give ttl or expiresAt, not both.');
  }
  if (ttl != null) {
    if (typeof ttl !== 'number' || Number.isNaN(ttl))
      throw invalidOption('ttl', 'a number of milliseconds');
    return ttl;
  }
  if (expiresAt == null) return undefined;
  const time = typeof expiresAt === 'object' ? expiresAt.getTime?.() : expiresAt;
  if (typeof time !== 'number' || Number.isNaN(time)) {
    throw invalidOption('expiresAt', 'a valid Date, or milliseconds since 1970');
  }
  return time - at.now;
}
