import { isDate } from 'node:util/types';
import { checkOptionNames } from '@uncorded/error/internal';
import { ClientError, invalidOption } from './errors.js';
import { limits } from './limits.js';

export interface CallOptions {
  /** Rejects the call with the signal's reason. A write that was already sent may still be applied. */
  signal?: AbortSignal;
}

export interface WaitOptions extends CallOptions {
  /** How long the member waits, in milliseconds. */
  timeout?: number;
}

export interface WriteOptions extends WaitOptions {
  /** How many other members must confirm the write before it resolves, or a majority of the voters. */
  peers?: number | 'all' | 'majority';
}

export interface ExpiryOptions {
  /** Milliseconds. `Infinity` never expires, and nothing means the collection's default. */
  ttl?: number | null;
  expiresAt?: number | Date | null;
}

export interface ListOptions extends CallOptions {
  prefix?: string;
}

export interface PageOptions extends ListOptions {
  /** The `next` of the page before. */
  after?: string;
  limit?: number;
}

export type Query = Record<string, string | number | undefined>;

export const writeOptionNames = ['peers', 'timeout', 'signal'];
export const expiryOptionNames = ['ttl', 'expiresAt'];

// The member's defaults, which a deadline must allow for.
export const DEFAULT_WAIT_MS = 1_000;
export const DEFAULT_CONFIRM_MS = 2_000;
const LATEST_TIME_MS = 10 ** 15 - 1;

export function checkNames(options: object, known: readonly string[]): void {
  checkOptionNames(options, known, ClientError);
}

export function checkListener(listener: unknown): void {
  if (typeof listener !== 'function') throw invalidOption('The listener must be a function.');
}

export function checkDuration(name: string, value: unknown, leastMs = 0): number {
  if (typeof value === 'number' && value >= leastMs && value <= limits.maxWaitMs) {
    return Math.ceil(value);
  }
  throw invalidOption(`"${name}" must be from ${leastMs} to ${limits.maxWaitMs} milliseconds.`);
}

/** What a write asks of the member, and how long the member may then take. */
export function confirmation({ peers, timeout }: WriteOptions): { query: Query; waitMs: number } {
  const timeoutMs = timeout === undefined ? undefined : checkDuration('timeout', timeout);
  const isWord = peers === 'all' || peers === 'majority';
  if (peers !== undefined && !isWord && !(Number.isInteger(peers) && peers >= 0)) {
    throw invalidOption(`"peers" must be a whole number, 'all' or 'majority'.`);
  }
  const waitMs = timeoutMs ?? (peers ? DEFAULT_CONFIRM_MS : 0);
  return { query: { peers, timeout: timeoutMs }, waitMs };
}

export function expiryQuery({ ttl, expiresAt }: ExpiryOptions): Query {
  const given = ttl ?? expiresAt ?? undefined;
  if (given === undefined) return {};
  const name = given === ttl ? 'ttl' : 'expiresAt';
  if (name === 'ttl' && (expiresAt ?? undefined) !== undefined) {
    throw invalidOption('Give "ttl" or "expiresAt", not both.');
  }
  const ms = name === 'expiresAt' && isDate(given) ? given.getTime() : given;
  if (typeof ms !== 'number' || Number.isNaN(ms)) {
    throw invalidOption(`"${name}" must be a number of milliseconds.`);
  }
  return ms > LATEST_TIME_MS ? { ttl: 'never' } : { [name]: Math.max(0, Math.ceil(ms)) };
}

/** The segment of a path that names a collection. */
export function escapeName(name: unknown): string {
  if (typeof name === 'string' && name !== '') return escapeKey(name);
  throw new ClientError('INVALID_KEY', "A collection's name must be a string, and not empty.");
}

/** One segment of a path, or one value of a query. */
export function escapeKey(key: unknown): string {
  if (typeof key !== 'string' && !Number.isFinite(key)) {
    throw new ClientError('INVALID_KEY', 'A name, key or id must be a string.');
  }
  try {
    return encodeURIComponent(key as string);
  } catch {
    const message = 'A name, key or id with half a surrogate pair cannot be sent in a URL.';
    throw new ClientError('INVALID_KEY', message);
  }
}

export function withQuery(path: string, query: Query): string {
  const pairs = Object.entries(query)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${escapeKey(value)}`);
  return pairs.length === 0 ? path : `${path}?${pairs.join('&')}`;
}
