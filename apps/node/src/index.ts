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
} from '@uncorded/store';
export { UncordedError } from './errors.js';
export type { Logger } from './logger.js';
export type { MemberInfo } from './member/member-info.js';
export type { Server, ServerStats } from './member/server-api.js';
export type { Limits, ServerOptions } from './options.js';
export { createServer } from './server.js';
