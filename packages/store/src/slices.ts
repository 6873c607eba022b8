import type { Clock } from '@uncorded/transport';

/** Lets the event loop turn after each slice, so that probes and requests are answered meanwhile. */
export async function inSlices<T>(
  items: Iterable<T>,
  itemsPerSlice: number,
  clock: Clock,
  visit: (item: T) => void,
): Promise<void> {
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % itemsPerSlice === 0) await new Promise<void>((resolve) => clock.soon(resolve));
  }
}
