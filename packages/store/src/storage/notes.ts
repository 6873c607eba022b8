import { decodeText } from '../encoding/decode.js';
import { encodeToText } from '../encoding/encode.js';
import { defaultLimits } from '../limits.js';
import { IDENTITY_NOTE } from './claim.js';
import type { Entry } from './entries.js';

/** Encoded values by name. */
type Notes = Map<string, string>;

/** The wall time at which a note was last changed. */
const TIME_NOTE = '$uncorded:notedAt';

export function stampNotes(notes: Notes, now: number): void {
  notes.set(TIME_NOTE, encodeToText(now, defaultLimits));
}

/** The later notes win, or a member in a stale folder would forget the peers that were met since. */
export function inheritNotes(own: Notes, leftover: readonly Entry[]): void {
  const theirs: Notes = new Map();
  for (const entry of leftover) {
    if (entry.kind === 'note' && entry.name !== IDENTITY_NOTE)
      theirs.set(entry.name, entry.encoded);
  }
  if (timeOf(theirs) > timeOf(own)) for (const [name, encoded] of theirs) own.set(name, encoded);
}

function timeOf(notes: Notes): number {
  const encoded = notes.get(TIME_NOTE);
  return encoded === undefined ? 0 : Number(decodeText(encoded));
}
