import { type AtomicCallOptions, DEFAULT_MAJORITY_MS } from '@uncorded/api/internal';
import { rules } from '@uncorded/store';
import type { MapContext, MapResult } from './operations.js';

/** No row has this version. */
const NEVER_GIVEN = Number.MAX_SAFE_INTEGER;

/**
 * Writes over that version, and leaves the key's expiry as it is. Level 1 cannot, so there a write
 * that must lose fetches the expiry, and a second one gives it again, by this member's wall clock.
 */
export async function setKeepingExpiry(
  { caller, clock }: MapContext,
  write: { map: string; key: string; value: string; version: number },
  { timeout, signal }: AtomicCallOptions,
): Promise<MapResult> {
  const timeoutMs = rules.checkTimeout(timeout ?? DEFAULT_MAJORITY_MS);
  const endsAtMs = clock.monotonic() + timeoutMs;
  const set = { op: 'set', ...write } as const;
  const probe = { ...set, value: '', version: NEVER_GIVEN };
  const result = await caller.call({ ...set, keepsExpiry: true }, timeoutMs, signal, probe);
  if (result.ok || result.version !== write.version) return result;
  const { expiresAt } = result;
  const ttl = expiresAt && Math.max(0, expiresAt - clock.now());
  const leftMs = Math.max(0, Math.ceil(endsAtMs - clock.monotonic()));
  return caller.call({ ...set, ttl, expiresAt }, leftMs, signal);
}
