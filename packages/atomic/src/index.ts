export type { CallOptions } from '@uncorded/group/internal';
export { Lease } from './leases/lease.js';
export {
  type AtomicEntry,
  AtomicMap,
  type AtomicMapOptions,
  type AtomicWriteOptions,
  type Comparison,
  type Contest,
  type Versioned,
} from './maps/atomic-map.js';
