import { type AtomicChange, operations } from '@uncorded/api/internal';
import { rules, type StoreChange } from '@uncorded/store';
import type { HttpContext } from '../context.js';
import { tierOf } from '../request/atomic-tier.js';
import { dataEvent, EventStream } from '../response/event-stream.js';
import { Problem } from '../response/problem.js';
import { serveStream } from '../routing/route.js';

export const watchRoute = serveStream(
  operations.store.watch,
  ({ member, held, response, query }) => {
    const signal = held.hold(response);
    const { kind, ...subject } = query;
    const onChange = (change: StoreChange) => stream.send(() => eventOf(change));
    const stop =
      kind === 'atomic-map'
        ? watchAtomicMap(member, subject, (event) => stream.send(event))
        : member.store.watch(onChange, { ...subject, kind, shareValues: true });
    // A client that has this comment misses no later change.
    const stream: EventStream = new EventStream(response, signal, 'watching', stop);
  },
);

/** So that the watchers of one change share its bytes. */
const atomicEvents = new WeakMap<AtomicChange, Uint8Array>();

function watchAtomicMap(
  member: HttpContext,
  { collection, prefix }: { collection?: string; prefix?: string },
  send: (event: () => Uint8Array) => void,
): () => void {
  if (collection === undefined) {
    throw new Problem('INVALID_QUERY', 'To watch an atomic map, name it in "collection".');
  }
  const bytesOf = (change: AtomicChange) => {
    const event =
      atomicEvents.get(change) ?? dataEvent({ ...change, collection, kind: 'atomic-map' });
    atomicEvents.set(change, event);
    return event;
  };
  const listener = (change: AtomicChange) => send(() => bytesOf(change));
  return tierOf(member).mapFeed.watch(rules.checkName(collection), listener, {
    prefix,
    sharesChanges: true,
  });
}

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
