import { checkOptions } from '../check-options.js';
import { decode } from '../encoding/decode.js';
import { invalidOption, StoreError } from '../error.js';
import { WITHOUT_MARKERS } from '../replica/collection-id.js';
import type { CollectionContext } from './context.js';
import { checkDefaultTtl, expiryOf } from './expiry.js';
import {
  KeyedCollection,
  type KeyedOptions,
  WRITE_OPTIONS,
  type WriteOptions,
} from './keyed-collection.js';
import type { Exportable, Kind } from './kind.js';

export interface MapOptions<T = unknown, Input = T> extends KeyedOptions<T, Input> {
  /** The default for each write, in milliseconds. */
  ttl?: number | null;
  /** What `get` does with concurrent writes: show the last writer, or throw `CONFLICT`. */
  conflicts?: 'lww' | 'throw';
}

/** An observed-remove map: a write beats a concurrent delete, and concurrent writes are siblings. */
export class ValueMap<T = unknown, Input = T> extends KeyedCollection<T> {
  readonly kind: 'set' | 'map' = 'map';
  readonly ttl: number;
  readonly #conflicts: 'lww' | 'throw';

  constructor(context: CollectionContext, name: string, options?: MapOptions<T, Input>) {
    const {
      ttl,
      conflicts = 'lww',
      ...shared
    } = checkOptions(options, ['ttl', 'conflicts', 'schema', 'indexes']);
    super(context, mapKind, name, shared);
    if (conflicts !== 'lww' && conflicts !== 'throw')
      throw invalidOption('conflicts', "'lww' or 'throw'");
    this.ttl = checkDefaultTtl(ttl ?? Infinity);
    this.#conflicts = conflicts;
  }

  /** Replaces every sibling. An expiry that is past removes the key. */
  set(key: string, value: Input, options?: WriteOptions): void {
    this.checkKey(key);
    const checked = checkOptions(options, WRITE_OPTIONS);
    const encoded = this.encoded(this.validated(value));
    const { replica } = this.context;
    const at = replica.moment();
    const asked = expiryOf(checked, this.ttl, at);
    const expiry = (checked.keepTtl ? this.read(key) : undefined) ?? asked;
    if (expiry) replica.write(this.id, key, encoded, expiry, at);
    else replica.remove(this.id, key);
  }

  override get(key: string): T | undefined {
    if (this.#conflicts === 'lww') return super.get(key);
    const siblings = this.siblings(key);
    if (siblings.length <= 1) return siblings[0]?.value;
    throw new StoreError(
      'CONFLICT',
      `The key has ${siblings.length} concurrent values. Choose among error.siblings, and set it again.`,
      { siblings },
    );
  }

  protected removeKey(key: string): void {
    this.context.replica.remove(this.id, key);
  }

  protected removeLoaded(key: string): void {
    this.context.replica.redos.removeLoaded(this.id, key);
  }
}

export const mapKind: Kind<'map', ValueMap> & Exportable = {
  name: 'map',
  prefix: WITHOUT_MARKERS,
  hasMarkers: false,
  view: (context, name) => new ValueMap(context, name),
  save(replica, collection, key) {
    const shown = replica.read(collection, key);
    return shown && { key, value: decode(shown.value), expiresAt: shown.expiresAt };
  },
  judge(replica, { collection, key, encoded, overwrite }) {
    const shown = replica.read(collection, key);
    if (encoded.equals(shown?.value)) return 'present';
    return !shown || overwrite ? 'written' : 'differs';
  },
  restore(replica, { collection, key, encoded, expiresAt }, at) {
    replica.write(collection, key, encoded, expiryOf({ expiresAt }, Infinity, at)!, at);
  },
};
