import type { Bytes, Moment } from '@uncorded/crdt/internal';
import { hasCode } from '@uncorded/error';
import { checkOptions, checkTimeout } from '../check-options.js';
import type { CollectionContext } from '../collections/context.js';
import { checkDefaultTtl, expiryOf } from '../collections/expiry.js';
import { collectionId, type Kind } from '../collections/kind.js';
import { type Page, type PageOptions, pageOf } from '../collections/page.js';
import { checkSchema, type StandardSchema, validate } from '../collections/schema.js';
import { decode } from '../encoding/decode.js';
import { encode } from '../encoding/encode.js';
import { invalidOption } from '../error.js';
import { checkKey } from '../limits.js';
import { MAX_LIFETIME_MS } from '../replica/records.js';
import { type CacheStats, statsOf } from './caches.js';
import type { Beginning, Miss } from './computations.js';
import type { CacheContents } from './contents.js';
import { freeze } from './freeze.js';
import { cacheRules, decodeEntry, ENTRY, FLOOR, KEY, PREFIX, TAG } from './records.js';

const MAX_TAGS = 64;
const MAX_TAG_LENGTH = 256;
const MIN_MAX_BYTES = 1024;
const DEFAULT_TIMEOUT_MS = 30_000;
const MAX_PAGE_BYTES = 4 * 1024 * 1024;
const NO_TAGS: readonly string[] = [];

export interface CacheOptions<T = unknown, Input = T> {
  /** Its bound on each member. The default is a quarter of `limits.maxBytes`. */
  maxBytes?: number;
  /** The default for each entry, in milliseconds. */
  ttl?: number | null;
  schema?: StandardSchema<Input, T>;
}

export interface CacheSetOptions {
  /** Milliseconds to live. Nullish means the cache's default. */
  ttl?: number | null;
  /** `invalidate` of any of these ends the entry. */
  tags?: readonly string[];
}

export interface FetchOptions extends CacheSetOptions {
  /** For so many milliseconds after its `ttl`, the old value is served while a new one is computed. */
  staleFor?: number;
  /** For waiting and computing together. The default is 30,000 ms. */
  timeout?: number;
  signal?: AbortSignal;
}

interface Terms {
  readonly ttl: number;
  readonly tags: readonly string[];
  readonly staleFor: number;
}

/** A replicated map that is bounded, and may forget. Its values are frozen, since callers share them. */
export class Cache<T = unknown, Input = T> {
  readonly kind = 'cache';
  readonly ttl: number;
  readonly maxBytes: number;
  readonly #id: string;
  readonly #context: CollectionContext;
  readonly #schema: StandardSchema<unknown, T> | undefined;
  #known: CacheContents | undefined;

  constructor(
    context: CollectionContext,
    readonly name: string,
    options?: CacheOptions<T, Input>,
  ) {
    const { maxBytes, ttl, schema } = checkOptions(options, ['maxBytes', 'ttl', 'schema']);
    checkSchema(schema);
    this.ttl = checkDefaultTtl(ttl ?? Infinity);
    this.maxBytes = checkCacheBytes(maxBytes) ?? context.caches.defaultMaxBytes;
    this.#id = collectionId(cacheKind, name);
    this.#context = context;
    this.#schema = schema;
  }

  /** The cached value, or else what `compute` gives. One caller in the cluster computes at a time. */
  fetch<Computed extends Input | undefined>(
    key: string,
    compute: (context: { signal: AbortSignal }) => Computed | PromiseLike<Computed>,
    options?: FetchOptions,
  ): Promise<T | Extract<Computed, undefined>>;
  async fetch(key: string, compute: Miss['compute'], options?: FetchOptions): Promise<unknown> {
    checkKey(key, this.#context.limits);
    if (typeof compute !== 'function') throw invalidOption('compute', 'a function');
    const checked = checkOptions(options, ['ttl', 'tags', 'staleFor', 'timeout', 'signal']);
    const terms = this.#termsOf(checked);
    const timeoutMs = checkTimeout(checked.timeout ?? DEFAULT_TIMEOUT_MS);
    const { signal } = checked;
    signal?.throwIfAborted();
    const contents = this.#contents;
    const hit = contents.read(key, terms.staleFor);
    contents.counters[hit ? 'hits' : 'misses']++;
    if (hit && (terms.staleFor === 0 || !contents.isStale(hit))) return hit.value;

    const { computations } = this.#context.caches;
    const kept = { ...terms, tags: [...terms.tags] };
    const accept: Miss['accept'] = (value, began) => this.#accept(key, value, kept, began);
    const miss = { contents, key, tags: kept.tags, timeoutMs, signal, compute, accept };
    if (!hit) return computations.fetch(miss);
    computations.refresh(miss);
    return hit.value;
  }

  get(key: string): T | undefined {
    const contents = this.#ifKnown;
    const hit = typeof key === 'string' ? contents?.read(key) : undefined;
    if (contents) contents.counters[hit ? 'hits' : 'misses']++;
    return hit?.value as T | undefined;
  }

  /** @internal As `get`, but it counts as no read. */
  peek(key: string): T | undefined {
    const contents = this.has(key) && this.#context.replica.read(this.#id, ENTRY + key);
    return contents ? (decodeEntry(contents.value)[1] as T) : undefined;
  }

  has(key: string): boolean {
    return this.expiresAt(key) !== undefined;
  }

  /** The wall time at which it expires: `Infinity` if never, `undefined` if it is not there. */
  expiresAt(key: string): number | undefined {
    return typeof key === 'string' ? this.#ifKnown?.peek(key)?.expiresAt : undefined;
  }

  /** A value that does not fit is not kept, and the key's old one goes all the same. */
  set(key: string, value: Input, options?: CacheSetOptions): void {
    const { replica, limits } = this.#context;
    checkKey(key, limits);
    const terms = this.#termsOf(checkOptions(options, ['ttl', 'tags']));
    const encoded = this.#encoded(this.#validated(value));
    replica.checkOpen();
    const began = { seen: this.#contents.markers.seen, at: replica.moment() };
    if (encoded === undefined || !this.#keep(key, encoded, terms, began, began.at))
      this.delete(key);
  }

  /** It also beats a computation of the key that is under way, on any member. */
  delete(key: string): void {
    checkKey(key, this.#context.limits);
    this.#contents.invalidate(KEY + key);
  }

  /** As `delete`, for every entry with that tag. It takes the same time however many there are. */
  invalidate(tag: string): void {
    checkTag(tag);
    this.#contents.invalidate(TAG + tag);
  }

  clear(): void {
    this.#contents.invalidate(FLOOR);
  }

  /** One page of the entries, in order of key. It counts as no read. */
  page(options?: PageOptions): Promise<Page<[string, T]>> {
    return this.#page(options, (key, encoded) => [key, decodeEntry(encoded)[1] as T]);
  }

  pageOfKeys(options?: PageOptions): Promise<Page<string>> {
    return this.#page(options, (key) => key);
  }

  /** For this member. */
  stats(): CacheStats {
    return statsOf(this.#ifKnown);
  }

  /** To read a name that nobody uses must leave nothing behind. */
  get #ifKnown(): CacheContents | undefined {
    this.#known ??= this.#context.caches.find(this.#id);
    return this.#known;
  }

  get #contents(): CacheContents {
    return this.#ifKnown ?? this.#context.caches.contentsOf(this.#id);
  }

  #page<Item>(options: PageOptions | undefined, itemOf: (key: string, encoded: Bytes) => Item) {
    return pageOf(this.#context, this.#id, options, (key, { value }) => itemOf(key, value), {
      within: ENTRY,
      maxValueBytes: MAX_PAGE_BYTES,
      shows: (key) => this.has(key),
    });
  }

  #termsOf({ ttl, tags = NO_TAGS, staleFor = 0 }: FetchOptions): Terms {
    if (ttl != null && (typeof ttl !== 'number' || Number.isNaN(ttl)))
      throw invalidOption('ttl', 'a number of milliseconds');
    if (typeof staleFor !== 'number' || !(staleFor >= 0))
      throw invalidOption('staleFor', 'a number of milliseconds, 0 or more');
    if (!Array.isArray(tags) || tags.length > MAX_TAGS)
      throw invalidOption('tags', `an array of at most ${MAX_TAGS} strings`);
    for (const tag of tags) checkTag(tag);
    return { ttl: ttl ?? this.ttl, tags, staleFor };
  }

  #accept(key: string, computed: unknown, terms: Terms, began: Beginning | undefined) {
    const value = computed === undefined ? undefined : this.#validated(computed);
    const encoded = computed === undefined ? undefined : this.#encoded(value);
    const { replica } = this.#context;
    const isKept = began && encoded && this.#keep(key, encoded, terms, began, replica.moment());
    // The stale value is known to be out of date.
    if (began && !isKept) replica.evict(this.#id, ENTRY + key);
    if (encoded === undefined) return () => value;
    let shared: unknown;
    return () => {
      if (shared !== undefined) return shared;
      const copy = decode(encoded);
      if (freeze(copy) < Infinity) shared = copy;
      return copy;
    };
  }

  #keep(key: string, encoded: Bytes, terms: Terms, began: Beginning, at: Moment): boolean {
    const staleFor = Math.min(Math.ceil(terms.staleFor), MAX_LIFETIME_MS / 2);
    const expiry = terms.ttl > 0 && expiryOf({ ttl: terms.ttl + staleFor }, Infinity, at);
    if (!expiry) return false;
    return this.#contents.write(key, [began.seen, terms.tags, staleFor], encoded, expiry, began.at);
  }

  #validated(value: unknown): unknown {
    return this.#schema ? validate(this.#schema, value) : value;
  }

  /** `undefined` for a value that is too large to keep. */
  #encoded(value: unknown): Bytes | undefined {
    try {
      return encode(value, this.#context.limits);
    } catch (error) {
      if (hasCode(error, 'VALUE_TOO_LARGE')) return undefined;
      throw error;
    }
  }
}

export function checkCacheBytes(maxBytes: number | undefined): number | undefined {
  if (maxBytes === undefined || (Number.isSafeInteger(maxBytes) && maxBytes >= MIN_MAX_BYTES))
    return maxBytes;
  throw invalidOption("A cache's maxBytes", `a whole number, ${MIN_MAX_BYTES} or more`);
}

function checkTag(tag: unknown): void {
  if (typeof tag === 'string' && tag.length > 0 && tag.length <= MAX_TAG_LENGTH) return;
  throw invalidOption('A tag', `a string of 1 to ${MAX_TAG_LENGTH} characters`);
}

export const cacheKind: Kind<'cache', Cache> = {
  name: 'cache',
  prefix: PREFIX,
  hasMarkers: false,
  rules: cacheRules,
  view: (context, name) => new Cache(context, name),
  sizeOf: ({ caches }, collection) => statsOf(caches.find(collection)).size,
};
