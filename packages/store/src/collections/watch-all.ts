import type { Change, Watchers } from '../changes/watchers.js';
import { checkListener, checkOptions } from '../check-options.js';
import { invalidOption } from '../error.js';
import { LIMITERS } from '../replica/collection-id.js';
import { type CollectionKind, identify, kinds } from './kinds.js';

export interface StoreChange extends Change {
  collection: string;
  kind: CollectionKind;
}

export interface StoreWatchOptions {
  collection?: string;
  /** The default is sets and maps. Counters cannot be watched. */
  kind?: 'set' | 'map' | 'session-map';
  prefix?: string;
  signal?: AbortSignal;
  /** Decodes a value once for all the watches that set this, so their listeners must not change it. */
  shareValues?: boolean;
}

const WATCHED_KINDS = ['set', 'map', 'session-map'];

/** A watch across collections. */
export function watchAll(
  watchers: Watchers,
  listener: (change: StoreChange) => unknown,
  options: StoreWatchOptions | undefined,
): () => void {
  checkListener(listener);
  const {
    collection,
    kind: onlyKind,
    prefix = '',
    signal,
    shareValues,
  } = checkOptions(options, ['collection', 'kind', 'prefix', 'signal', 'shareValues']);
  if (onlyKind !== undefined && !WATCHED_KINDS.includes(onlyKind)) {
    throw invalidOption('kind', `one of: ${WATCHED_KINDS.join(', ')}`);
  }
  const wanted: string[] = onlyKind ? [onlyKind] : ['set', 'map'];
  return watchers.add(
    {
      listener: (change, id) => {
        const { name, kind } = identify(id);
        return listener({ collection: name, kind, ...change });
      },
      wants: (id, key) => {
        if (id === LIMITERS) return false;
        const { name, kind } = identify(id);
        return (collection ?? name) === name && wanted.includes(kind) && key.startsWith(prefix);
      },
      unwrapOf: (id) => kinds[identify(id).kind].unwrap,
      sharesValues: shareValues,
    },
    signal,
  );
}
