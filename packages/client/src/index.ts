export {
  type Client,
  type ClientOptions,
  createClient,
  type MemberCallOptions,
  type MemberInfo,
  type RequestOptions,
  type Stats,
} from './client.js';
export type { CollectionInfo, Page } from './collection.js';
export type { StreamedAnswer } from './endpoint.js';
export { ClientError } from './errors.js';
export type { Listing } from './listing.js';
export type { RemoteMap, Sibling } from './map.js';
export type {
  CallOptions,
  ExpiryOptions,
  ListOptions,
  PageOptions,
  WaitOptions,
  WriteOptions,
} from './options.js';
export type { AddOptions, Entry, RemoteSet, TakeOptions } from './set.js';
export type { Change, Gap, WatchedChange, WatchListener, WatchOptions } from './watch.js';
