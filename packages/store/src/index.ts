export type { Clock, Timer } from '@uncorded/transport';
export {
  Cache,
  type CacheOptions,
  type CacheSetOptions,
  type FetchOptions,
} from './caches/cache.js';
export type { CacheStats } from './caches/caches.js';
export type { IndexFunctions, IndexTerm } from './changes/indexes.js';
export type { WaitOptions } from './changes/waiters.js';
export type { Change, WatchedChange } from './changes/watchers.js';
export type { CollectionInfo } from './collections/catalogue.js';
export type { PrefixOptions, WatchOptions } from './collections/collection.js';
export {
  type Busiest,
  type Count,
  Counters,
  type CountersOptions,
} from './collections/counters.js';
export {
  type AddOptions,
  DocumentSet,
  type Entry,
  type ExpiringSetOptions,
  type Id,
  type SetOptions,
  type SetState,
  type TakeOptions,
} from './collections/document-set.js';
export type { ExpiryOptions } from './collections/expiry.js';
export type { WriteOptions } from './collections/keyed-collection.js';
export type { RestoreOutcome } from './collections/kind.js';
export type { CollectionKind } from './collections/kinds.js';
export type { Page, PageOptions } from './collections/page.js';
export type { StandardSchema } from './collections/schema.js';
export { SessionMap, type SessionMapOptions } from './collections/session-map.js';
export { type MapOptions, ValueMap } from './collections/value-map.js';
export type { StoreChange, StoreWatchOptions } from './collections/watch-all.js';
export * as encoding from './encoding/index.js';
export { decodeValue, encodeValue } from './encoding/value.js';
export { type Sibling, StoreError, type StoreErrorCode } from './error.js';
export type { Backup, BackupItem, RestoreStep } from './exchange/backup.js';
export type { Bridge, ForeignState } from './exchange/bridge.js';
export type { StoreLimits } from './limits.js';
export type { Random } from './replica/ids.js';
export type { Channel, Peer } from './replication/channel.js';
export type { FlushOptions } from './replication/flushes.js';
export type { PeerAgreement } from './replication/replicator.js';
export * as rules from './rules.js';
export type { Storage } from './storage/storage.js';
export { createStore, type Store } from './store.js';
export type { StoreOptions, StoreStats } from './store-types.js';
export type { HandOverOutcome } from './take/hand-over.js';
