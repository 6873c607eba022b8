import type { Moment } from '@uncorded/crdt';
import type { Clock } from '@uncorded/transport';
import { malformed, StoreError } from '../error.js';
import { inSlices } from '../slices.js';
import { type Entry, HEADER_KEY, readEntry, readHeader } from './entries.js';
import type { Storage } from './storage.js';

/** A few milliseconds of work, at 32 records an entry. */
export const ENTRIES_PER_SLICE = 64;

/** Reads and checks all that is stored. None of it is applied until all has passed. */
export async function load(
  storage: Storage,
  clock: Clock,
): Promise<{ origin: Moment; entries: Entry[] }> {
  const stored = new Map(await storage.load());
  try {
    const header = stored.get(HEADER_KEY);
    if (!header && stored.size > 0) throw malformed('the header is missing');
    stored.delete(HEADER_KEY);
    const origin = { now: 0, monotonic: clock.monotonic() - (header ? readHeader(header) : 0) };
    const entries: Entry[] = [];
    await inSlices(stored.values(), ENTRIES_PER_SLICE, clock, (bytes) =>
      entries.push(readEntry(bytes, origin)),
    );
    return { origin, entries };
  } catch (cause) {
    if (!(cause instanceof StoreError) || cause.code !== 'MALFORMED_FRAME') throw cause;
    throw new StoreError(
      'STORAGE_DAMAGED',
      'The stored data is damaged, so none of it was used. Move it away and start again: peers will fill this member.',
      { cause },
    );
  }
}
