import type { Moment } from '@uncorded/crdt';
import type { Clock } from '../environment.js';
import { malformed, StoreError } from '../error.js';
import { type Entry, HEADER_KEY, readEntry, readHeader } from './entries.js';
import type { Storage } from './storage.js';

/** A few milliseconds of work, at 32 records an entry. */
const ENTRIES_PER_SLICE = 64;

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
    await inSlices(stored.values(), clock, (bytes) => entries.push(readEntry(bytes, origin)));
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

/** Lets the event loop turn now and then, so that health checks are answered meanwhile. */
export async function inSlices<T>(
  items: Iterable<T>,
  clock: Clock,
  visit: (item: T) => void,
): Promise<void> {
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % ENTRIES_PER_SLICE === 0)
      await new Promise<void>((resolve) => clock.soon(resolve));
  }
}
