import type { Expiry, Moment } from '@uncorded/crdt/internal';
import { invalidOption, StoreError } from '../error.js';
import { expiryAfter } from '../replica/records.js';

export interface ExpiryOptions {
  /** Milliseconds to live. `Infinity` never expires. Nullish means the collection's default. */
  ttl?: number | null;
  /** The same, as a wall time. */
  expiresAt?: number | Date | null;
}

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
