export type { AtomicCallOptions } from './atomic-call.js';
export type {
  AtomicEntry,
  AtomicWriteOptions,
  Comparison,
  Contest,
  RemoteAtomicMap,
  Versioned,
} from './atomic-map.js';
export type { CollectionInfo } from './catalogue.js';
export {
  type Client,
  type ClientOptions,
  createClient,
  type MemberCallOptions,
  type MemberInfo,
  type RequestOptions,
  type Stats,
  type SyncOptions,
} from './client.js';
export type { Page } from './collection.js';
export type { Busiest, Count, CountersOptions, RemoteCounters } from './counters.js';
export type { StreamedAnswer } from './endpoint.js';
export { ClientError } from './errors.js';
export type { Gap } from './event-stream.js';
export type { Sibling } from './keyed-collection.js';
export type { RemoteLease } from './lease.js';
export type { LeaseInfo, LeaseOptions } from './leases.js';
export type { Listing } from './listing.js';
export type { RemoteMap } from './map.js';
export type {
  CallOptions,
  ExpiryOptions,
  ListOptions,
  PageOptions,
  WaitOptions,
  WriteOptions,
} from './options.js';
export type { Finding, Health } from './protocol/health.js';
export type { CollectionKind } from './protocol/kinds.js';
export type { Quorum, RecoveryPlan } from './protocol/quorum.js';
export type { RemoteSessionMap } from './session-map.js';
export type { AddOptions, Entry, RemoteSet, TakeOptions } from './set.js';
export type { MessageInfo, MessageListener, SubscribeOptions } from './topics.js';
export type { Change, WatchedChange, WatchListener, WatchOptions } from './watch.js';
