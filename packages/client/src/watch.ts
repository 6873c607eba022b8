import { operations, sharesNames } from '@uncorded/api/internal';
import { followEvents, type Gap } from './event-stream.js';
import type { Failover } from './failover.js';
import { checkListener, type ListOptions } from './options.js';
import { requestOf } from './requests.js';

export type WatchedKind = 'map' | 'set' | 'session-map';

export interface Change<V = unknown, Kind = 'map' | 'set'> {
  type: 'set' | 'delete' | 'expire';
  key: string;
  value?: V;
  /** Whether it was made on the member that is being watched. */
  local: boolean;
  collection: string;
  kind: Kind;
}

/** What a listener gets: a `Change` whose `type` narrows its `value`. */
export type WatchedChange<V = unknown, Kind = 'map' | 'set'> = Change<V, Kind> &
  ({ type: 'set'; value: V } | { type: 'delete' } | { type: 'expire' });

/** If it returns a promise, the next event waits for that. */
export type WatchListener<V = unknown> = (event: Change<V> | Gap) => unknown;

/** The same, for a listener that is written in the call: `type` then narrows `value`. */
export type NarrowingListener<V = unknown, Kind = 'map' | 'set'> = (
  event: WatchedChange<V, Kind> | Gap,
) => unknown;

export interface WatchOptions extends ListOptions {
  /** Told of each break and failed reconnection, and of what the listener throws. */
  onError?(error: unknown): void;
}

interface Subject<Event> extends WatchOptions {
  collection?: string;
  kind?: WatchedKind | 'atomic-map';
  /** The entries that the member holds, which the listener gets before its changes. */
  present?(url: string, signal: AbortSignal): AsyncIterable<Event>;
}

/** Resolves once the stream is open, with the function that ends the watch. */
export function watch<Event>(
  failover: Failover,
  listener: (event: Event | Gap) => unknown,
  { collection, kind, prefix, ...rest }: Subject<Event>,
): Promise<() => void> {
  checkListener(listener);
  // A name is watched as a set and as a map, since it may not yet be either.
  const input = {
    collection,
    kind: kind === 'atomic-map' || (kind && !sharesNames(kind)) ? kind : undefined,
  };
  const { path } = requestOf(operations.store.watch, input, { prefix });
  return followEvents(failover, listener, { ...rest, path });
}
