import type { Bytes } from '@uncorded/crdt/internal';
import type { Clock } from '@uncorded/transport';
import type { Caches } from '../caches/caches.js';
import type { Announcer } from '../changes/announcer.js';
import type { StoreLimits } from '../limits.js';
import type { Replica } from '../replica/replica.js';
import type { Takes } from '../take/takes.js';
import type { Increments } from './increments.js';

/** What a store shares among its collections. A collection itself holds only its options. */
export interface CollectionContext {
  readonly replica: Replica;
  readonly clock: Clock;
  readonly limits: StoreLimits;
  readonly announcer: Announcer;
  readonly increments: Increments;
  readonly takes: Takes;
  readonly caches: Caches;
  readonly uuid: (collection: string) => Bytes;
}
