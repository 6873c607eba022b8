import { inSlices, systemClock } from '@uncorded/transport';

/** A few milliseconds of work. */
const ENTRIES_PER_SLICE = 256;

/** A batch may hold the whole state, and must not stop the application for that long. */
export function forEachEntry<Value>(
  entries: ReadonlyMap<string, Value>,
  visit: (key: string, value: Value) => void,
): Promise<void> {
  return inSlices(entries, ENTRIES_PER_SLICE, systemClock, ([key, value]) => visit(key, value));
}
