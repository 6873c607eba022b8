export {
  type AtomicCallOptions as CallOptions,
  type AtomicChange,
  type AtomicEntry,
  AtomicMap,
  type AtomicWriteOptions,
  type Comparison,
  type Contest,
  Lease,
  type Versioned,
} from '@uncorded/api/internal';
export type { AtomicMapOptions } from './maps/calls.js';
