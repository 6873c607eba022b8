import { operations } from '@uncorded/api/internal';
import type { StoreChange } from '@uncorded/store';
import { dataEvent, EventStream } from '../response/event-stream.js';
import { serve } from '../routing/route.js';

export const watchRoute = serve(operations.store.watch, ({ member, held, response, query }) => {
  const signal = held.hold(response);
  const onChange = (change: StoreChange) => stream.send(() => eventOf(change));
  const stop = member.store.watch(onChange, { ...query, shareValues: true });
  // A client that has this comment misses no later change.
  const stream: EventStream = new EventStream(response, signal, 'watching', stop);
});

let latest: { change: StoreChange; event: Uint8Array } | undefined;

/** The store tells all watchers of one change in a row, so they share the bytes made for the first. */
function eventOf(change: StoreChange): Uint8Array {
  if (latest && isSameChange(latest.change, change)) return latest.event;
  if (!latest) {
    queueMicrotask(() => {
      latest = undefined;
    });
  }
  latest = { change, event: dataEvent(change) };
  return latest.event;
}

function isSameChange(a: StoreChange, b: StoreChange): boolean {
  return (
    a.key === b.key &&
    a.collection === b.collection &&
    a.kind === b.kind &&
    a.type === b.type &&
    a.local === b.local &&
    a.value === b.value
  );
}
