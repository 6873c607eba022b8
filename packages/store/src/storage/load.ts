import type { Moment } from '@uncorded/crdt/internal';
import { type Clock, Pacer } from '@uncorded/transport';
import { malformed, StoreError } from '../error.js';
import { type Entry, HEADER_KEY, readEntry, readHeader } from './entries.js';
import type { Storage } from './storage.js';

/** A few milliseconds of work, at 32 records an entry. */
export const ENTRIES_PER_SLICE = 64;

/**
 * Reads and checks all that is stored. None of it is applied until all has passed.
 * Records are left as bytes, and read again one entry at a time: as objects they would treble the memory.
 */
export async function load(
  storage: Storage,
  clock: Clock,
): Promise<{ origin: Moment; records: Iterable<Entry>; others: Entry[] }> {
  const stored = new Map(await storage.load());
  try {
    const header = stored.get(HEADER_KEY);
    if (!header && stored.size > 0) throw malformed('the header is missing');
    stored.delete(HEADER_KEY);
    const origin = { now: 0, monotonic: clock.monotonic() - (header ? readHeader(header) : 0) };
    const others: Entry[] = [];
    await new Pacer(clock, ENTRIES_PER_SLICE).each(stored, ([key, bytes]) => {
      const entry = readEntry(bytes, origin);
      if (entry.kind === 'records') return;
      others.push(entry);
      stored.delete(key);
    });
    return { origin, records: consume(stored, origin), others };
  } catch (cause) {
    if (!(cause instanceof StoreError) || cause.code !== 'MALFORMED_FRAME') throw cause;
    throw new StoreError(
      'STORAGE_DAMAGED',
      'The stored data is damaged, so none of it was used. Move it away and start again: peers will fill this member.',
      { cause },
    );
  }
}

function* consume(stored: Map<string, Uint8Array>, origin: Moment): Generator<Entry, void> {
  for (const [key, bytes] of stored) {
    stored.delete(key);
    yield readEntry(bytes, origin);
  }
}
