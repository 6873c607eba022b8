import { getHeapStatistics } from 'node:v8';
import { UncordedError } from '@uncorded/error';
import type { FoundSession } from './session-table.js';
import { fromStored, type Session } from './stored-session.js';

/** About what a decoded session takes: its objects and cookie, and so much for each letter of JSON. */
const BYTES_PER_SESSION = 400;
const BYTES_PER_LETTER = 2;
const CHECK_EVERY_BYTES = 1024 * 1024;
/** The share of the free heap that one list may take. */
const HEAP_SHARE = 0.25;

/** Decodes sessions into a list, and refuses rather than let the process run out of memory. */
export async function listOf(sessions: AsyncIterable<FoundSession>): Promise<Session[]> {
  const list: Session[] = [];
  let bytes = 0;
  let checkedBytes = 0;
  for await (const { id, stored, expiresAt } of sessions) {
    bytes += BYTES_PER_SESSION + stored.data.length * BYTES_PER_LETTER;
    if (bytes - checkedBytes > CHECK_EVERY_BYTES) {
      checkedBytes = bytes;
      if (bytes > getHeapStatistics().total_available_size * HEAP_SHARE) throw tooMany(list.length);
    }
    list.push(Object.assign(fromStored(stored, expiresAt), { id }));
  }
  return list;
}

const tooMany = (count: number) =>
  new UncordedError(
    'VALUE_TOO_LARGE',
    `all() stopped after ${count} sessions, as the heap has no room for a list of them all. Call ids(), and get() one at a time.`,
  );
