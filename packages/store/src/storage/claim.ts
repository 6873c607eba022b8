import { encodeToText } from '../encoding/encode.js';
import { defaultLimits } from '../limits.js';
import type { Entry } from './entries.js';
import type { Storage } from './storage.js';

/** The note that says under which identity of its storage the claim was made. */
export const IDENTITY_NOTE = '$uncorded:storage';

export const identityNoteOf = (storage: Storage): string =>
  encodeToText(storage.identity?.() ?? null, defaultLimits);

/**
 * The replicas that a storage makes its member the issuer of. A copied storage gives none, since
 * the original may have granted takes after the copy was made.
 */
export function claimOf(storage: Storage, entries: readonly Entry[]): readonly string[] {
  const isCopy = entries.some(
    (it) =>
      it.kind === 'note' && it.name === IDENTITY_NOTE && it.encoded !== identityNoteOf(storage),
  );
  return isCopy ? [] : (entries.find((it) => it.kind === 'claim')?.replicas ?? []);
}
