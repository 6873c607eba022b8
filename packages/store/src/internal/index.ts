export { codeAt } from '@uncorded/crdt/internal';
export type { CachePeers, Turn, TurnRequest } from '../caches/peers.js';
export { SegmentedMap } from '../changes/segmented-map.js';
export { SortedKeys } from '../changes/sorted-keys.js';
export * as heap from '../heap.js';
export { ceilings, defaultLimits, maxItemsOf } from '../limits.js';
export { machine } from '../machine.js';
export { lastBatchError } from '../storage/last-batch.js';
