export type {
  AtomicCallOptions,
  AtomicChange,
  AtomicEntry,
  AtomicWriteOptions,
  CollectionKind,
  Comparison,
  Contest,
  ExpiryOptions,
  Finding,
  Health,
  Lease,
  LeaseOptions,
  Limiter,
  LimiterAlgorithm,
  LimiterOptions,
  Listing,
  MemberInfo,
  Page,
  Quorum,
  RecoveryPlan,
  Verdict,
  Versioned,
} from '@uncorded/api/internal';
export type { AtomicMap } from './atomic-map.js';
export type { CacheWriteOptions, RemoteCache } from './cache.js';
export {
  type Client,
  type ClientOptions,
  type CollectionInfo,
  createClient,
  type LeaseInfo,
  type MemberCallOptions,
  type RequestOptions,
  type Stats,
  type SyncOptions,
} from './client.js';
export type { Busiest, Count, CountersOptions, RemoteCounters } from './counters.js';
export type { StreamedAnswer } from './endpoint.js';
export { ClientError } from './errors.js';
export type { Gap } from './event-stream.js';
export type { Sibling } from './keyed-collection.js';
export type { RemoteMap } from './map.js';
export type {
  CallOptions,
  ListOptions,
  PageOptions,
  WaitOptions,
  WriteOptions,
} from './options.js';
export type {
  PresenceChange,
  PresenceEntry,
  PresenceWatchOptions,
  RemotePresence,
} from './presence.js';
export type { RemoteSessionMap } from './session-map.js';
export type { AddOptions, Entry, RemoteSet, TakeOptions } from './set.js';
export type { MessageInfo, MessageListener, SubscribeOptions } from './topics.js';
export type { Change, WatchedChange, WatchListener, WatchOptions } from './watch.js';
