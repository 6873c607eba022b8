import { UncordedError } from '@uncorded/error';
import type { Db } from '@uncorded/member';
import { hasVoters } from './coherence.js';

/** `risk` says what could go wrong without them. */
export function requireVoters(db: Db, integration: string, risk: string): void {
  if (hasVoters(db)) return;
  throw new UncordedError(
    'NO_VOTERS',
    `${integration} needs the "voters" option, or else ${risk}. Give every member voters: 3, or voters: 1 for a single process.`,
  );
}
