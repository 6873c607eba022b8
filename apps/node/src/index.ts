export type {
  AtomicChange,
  AtomicEntry,
  AtomicMap,
  AtomicMapOptions,
  Lease,
} from '@uncorded/atomic';
export type { LeaseOptions, Quorum, RecoveryPlan, SyncOptions } from '@uncorded/atomic/internal';
export type { Discovery } from '@uncorded/discovery';
export { type ErrorCode, hasCode, UncordedError } from '@uncorded/error';
export type { Finding, FindingCode, Health } from '@uncorded/health';
export type { RefusalInfo } from '@uncorded/links';
export type { CustomLogger as Logger } from '@uncorded/log/internal';
export type {
  Db,
  FlushOptions,
  Limiter,
  LimiterAlgorithm,
  LimiterOptions,
  MemberInfo,
  MessageInfo,
  MessageListener,
  PeerStats,
  Presence,
  PresenceChange,
  PresenceEntry,
  PresenceOptions,
  PresenceWatchOptions,
  ServerStats,
  SubscribeOptions,
  Tracked,
  Verdict,
} from '@uncorded/member';
export type {
  Busiest,
  Cache,
  CacheOptions,
  CacheSetOptions,
  CacheStats,
  Change,
  Count,
  Counters,
  CountersOptions,
  DocumentSet,
  Entry,
  ExpiringSetOptions,
  MapOptions,
  SessionMap,
  SessionMapOptions,
  SetOptions,
  Storage,
  TakeOptions,
  ValueMap,
  WatchedChange,
} from '@uncorded/store';
export { discovery } from './discovery.js';
export type { Limits, ServerOptions } from './options.js';
export { createServer, type Server } from './server.js';
