import { type Bytes, type Expiry, MARKER, type Moment } from '@uncorded/crdt/internal';
import { checkOptions } from '../check-options.js';
import { decode } from '../encoding/decode.js';
import { encode } from '../encoding/encode.js';
import { invalidOption } from '../error.js';
import { ceilings } from '../limits.js';
import { RESERVED, WITH_MARKERS } from '../replica/collection-id.js';
import type { Replica } from '../replica/replica.js';
import type { CollectionContext } from './context.js';
import { checkDefaultTtl, type ExpiryOptions, expiryOf } from './expiry.js';
import {
  KeyedCollection,
  type KeyedOptions,
  WRITE_OPTIONS,
  type WriteOptions,
} from './keyed-collection.js';
import type { Exportable, Kind } from './kind.js';
import {
  heldAtLeast,
  renewalOf,
  sessionRules,
  withoutVersion,
  withVersion,
} from './session-records.js';

export interface SessionMapOptions<T = unknown, Input = T> extends KeyedOptions<T, Input> {
  /** The default for each write and touch, in milliseconds. */
  ttl: number;
  /** How long a deleted key stays barred. The default is the longer of `ttl` and a day. */
  rememberDeletes?: number;
}

const DAY_MS = 86_400_000;
const TOUCH_OPTIONS = ['ttl', 'expiresAt'] as const;

export function checkSessionMapOptions<T, Input>(options: SessionMapOptions<T, Input>) {
  const checked = checkOptions(options, ['ttl', 'rememberDeletes', 'schema', 'indexes']);
  const ttl = checkDefaultTtl(checked.ttl);
  const rememberDeletes = checked.rememberDeletes ?? Math.max(ttl, DAY_MS);
  if (typeof rememberDeletes !== 'number' || !(rememberDeletes > 0)) {
    throw invalidOption('rememberDeletes', 'a number of milliseconds above 0');
  }
  return { ...checked, ttl, rememberDeletes };
}

/** A map in which a delete is final, and a lifetime can be renewed without writing the value. */
export class SessionMap<T = unknown, Input = T> extends KeyedCollection<T> {
  readonly kind = 'session-map';
  /** `undefined` in a view of a session map that nobody here has opened. */
  readonly ttl: number | undefined;
  readonly rememberDeletes: number;

  constructor(
    context: CollectionContext,
    name: string,
    { ttl, rememberDeletes = DAY_MS, ...shared }: Partial<SessionMapOptions<T, Input>> = {},
  ) {
    super(context, sessionMapKind, name, shared);
    this.ttl = ttl;
    this.rememberDeletes = rememberDeletes;
    if (ttl !== undefined) context.replica.capacity.keepReserve();
  }

  /** Writes nothing and returns `false` if the key was deleted. An expiry that is past deletes it. */
  set(key: string, value: Input, options?: WriteOptions): boolean {
    this.checkKey(key);
    const checked = checkOptions(options, WRITE_OPTIONS);
    const encoded = this.encoded(this.validated(value));
    const { replica } = this.context;
    replica.checkOpen();
    const at = replica.moment();
    const shown = this.read(key);
    const asked = this.#expiryOf(checked, shown, at);
    if (this.isDeleted(key)) return false;
    const expiry = (checked.keepTtl ? shown : undefined) ?? asked;
    if (expiry) writeSession(replica, this.id, key, encoded, expiry, this.rememberDeletes, at);
    else this.removeKey(key);
    return true;
  }

  /**
   * Lengthens the life of a key, and returns whether it is there. It never shortens one, and writes
   * nothing if it would add less than a tenth of the lifetime.
   */
  touch(key: string, options?: ExpiryOptions): boolean {
    const checked = checkOptions(options, TOUCH_OPTIONS);
    const { replica } = this.context;
    replica.checkOpen();
    const at = replica.moment();
    const shown = replica.read(this.id, key, at);
    const wanted = this.#expiryOf(checked, shown ?? { ts: 0, expiresAt: 0 }, at);
    const renewal = shown && wanted && renewalOf(shown, wanted, wanted.expiresAt - at.now);
    if (renewal) replica.writeChecked(this.id, key, shown.value, renewal, at);
    return shown !== undefined;
  }

  /** Whether the key was deleted, within `rememberDeletes`, and so cannot be set again. */
  isDeleted(key: string): boolean {
    return this.context.replica.isMarked(this.id, key);
  }

  /** Whether this member holds anything of the key: a value, one that has expired, or its delete. */
  wasStored(key: string): boolean {
    return this.context.replica.held(this.id, key).length > 0;
  }

  /** The version around the value takes one level. */
  protected override encoded(value: T): Bytes {
    const { limits } = this.context;
    const isAtCeiling = limits.maxDepth === ceilings.maxDepth;
    return encode(value, isAtCeiling ? { ...limits, maxDepth: limits.maxDepth - 1 } : limits);
  }

  /** Also bars a key that has not reached this member. */
  protected removeKey(key: string): void {
    const { replica } = this.context;
    // A key that is held may be from a peer with higher limits, and must still be deletable.
    if (!this.wasStored(key)) {
      this.checkKey(key);
      replica.checkWrite(this.id, key, MARKER);
    }
    replica.beginRemoval();
    if (!this.isDeleted(key)) replica.mark(this.id, key, this.rememberDeletes);
  }

  protected removeLoaded(key: string): void {
    this.context.replica.redos.markIfLoaded(this.id, key, this.rememberDeletes);
  }

  /** A view has no default, so it gives a key the lifetime that it last had. */
  #expiryOf(asked: ExpiryOptions, last: { ts: number; expiresAt: number } | undefined, at: Moment) {
    const ttl = this.ttl ?? (last && last.expiresAt - last.ts);
    if (ttl === undefined && asked.ttl == null && asked.expiresAt == null) {
      throw invalidOption(
        'ttl',
        'given for a new key, as this member has not opened the session map',
      );
    }
    return expiryOf(asked, ttl ?? 0, at);
  }
}

function writeSession(
  replica: Replica,
  collection: string,
  key: string,
  encoded: Bytes,
  expiry: Expiry,
  rememberMs: number,
  at: Moment,
): void {
  const versioned = withVersion(encoded, replica.held(collection, key)[0], at);
  replica.write(collection, key, versioned, heldAtLeast(expiry, rememberMs, at), at);
}

const unwrap = (stored: unknown) => (stored as unknown[] | null)?.[1];

export const sessionMapKind: Kind<'session-map', SessionMap> & Exportable = {
  name: 'session-map',
  prefix: `${WITH_MARKERS}${RESERVED}session-map:`,
  hasMarkers: true,
  rules: sessionRules,
  unwrap,
  view: (context, name) => new SessionMap(context, name),
  save(replica, collection, key) {
    const shown = replica.read(collection, key);
    return shown && { key, value: unwrap(decode(shown.value)) ?? null, expiresAt: shown.expiresAt };
  },
  judge(replica, { collection, key, encoded, overwrite }) {
    // An expired value counts too, or an older one from the export would take its place.
    const [held] = replica.held(collection, key);
    if (!held) return 'written';
    const isSame =
      replica.read(collection, key) && withoutVersion(held.value as Bytes).equals(encoded);
    return isSame ? 'present' : overwrite ? 'written' : 'differs';
  },
  restore(replica, { collection, key, encoded, expiresAt }, at) {
    const expiry = expiryOf({ expiresAt }, Infinity, at)!;
    writeSession(replica, collection, key, encoded, expiry, DAY_MS, at);
  },
};
