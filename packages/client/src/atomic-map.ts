import {
  type AtomicChange,
  type AtomicMapCalls,
  checkName,
  type HandleContext,
  AtomicMap as SharedAtomicMap,
} from '@uncorded/api/internal';
import { ClientError } from './errors.js';
import type { Gap } from './event-stream.js';
import type { Failover } from './failover.js';
import { checkNames } from './options.js';
import { type WatchOptions, watch } from './watch.js';

interface RemoteWatching {
  event: Gap;
  /** With `initial`, existing entries come as `set` events: first, and after each reconnection. */
  options: WatchOptions & { initial?: boolean };
  /** It resolves once the stream is open. */
  result: Promise<() => void>;
}

/** A member's own class. Only its watch differs, which is a stream. */
export type AtomicMap<V = unknown, Input = V> = SharedAtomicMap<V, Input, RemoteWatching>;

export function openAtomicMap(
  failover: Failover,
  context: HandleContext,
  calls: AtomicMapCalls,
  name: string,
): AtomicMap {
  const about = { collection: checkName(name, ClientError), kind: 'atomic-map' } as const;
  const map: AtomicMap = new SharedAtomicMap(context, calls, name, async (listener, given = {}) => {
    checkNames(given, ['prefix', 'initial', 'signal', 'onError']);
    const { initial, ...options } = given;
    async function* present(_url: string, signal: AbortSignal) {
      for await (const [key, { value, version }] of map.entries({ prefix: given.prefix, signal })) {
        yield { type: 'set', key, value, version, local: false, ...about } as const;
      }
    }
    const subject = { ...options, ...about, present: initial ? present : undefined };
    return watch<AtomicChange>(failover, listener, subject);
  });
  return map;
}
