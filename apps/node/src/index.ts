export type { Discovery } from '@uncorded/discovery';
export { type ErrorCode, hasCode, UncordedError } from '@uncorded/error';
export type {
  Change,
  DocumentSet,
  Entry,
  ExpiringSetOptions,
  FlushOptions,
  MapOptions,
  SetOptions,
  Storage,
  TakeOptions,
  ValueMap,
  WatchedChange,
} from '@uncorded/store';
export { discovery } from './discovery.js';
export type { CustomLogger as Logger } from './logger.js';
export type { PeerStats, ServerStats } from './member/member-api.js';
export type { MemberInfo } from './member/member-info.js';
export type { RefusalInfo } from './member/recent-refusals.js';
export type { Limits, ServerOptions } from './options.js';
export { createServer, type Server } from './server.js';
