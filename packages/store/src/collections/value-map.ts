import type { WaitOptions } from '../changes/waiters.js';
import { checkOptions } from '../check-options.js';
import { decode } from '../encoding/decode.js';
import { invalidOption, type Sibling, StoreError } from '../error.js';
import { WITHOUT_MARKERS } from '../replica/collection-id.js';
import type { VisibleContents } from '../replica/records.js';
import { Collection } from './collection.js';
import type { CollectionContext } from './context.js';
import { checkDefaultTtl, type ExpiryOptions, expiryOf } from './expiry.js';
import type { Kind } from './kind.js';
import type { StandardSchema } from './schema.js';

export interface MapOptions<T = unknown, Input = T> {
  /** The default for each write, in milliseconds. */
  ttl?: number | null;
  /** What `get` does with concurrent writes: show the last writer, or throw `CONFLICT`. */
  conflicts?: 'lww' | 'throw';
  schema?: StandardSchema<Input, T>;
}

export interface WriteOptions extends ExpiryOptions {
  /** If the key is there, its expiry stays as it is. */
  keepTtl?: boolean;
}

const WRITE_OPTIONS = ['ttl', 'expiresAt', 'keepTtl'] as const;

/** An observed-remove map: a write beats a concurrent delete, and concurrent writes are siblings. */
export class ValueMap<T = unknown, Input = T> extends Collection<T, [string, T]> {
  readonly kind: 'set' | 'map' = 'map';
  readonly ttl: number;
  readonly #conflicts: 'lww' | 'throw';

  constructor(context: CollectionContext, name: string, options?: MapOptions<T, Input>) {
    const {
      ttl,
      conflicts = 'lww',
      schema,
    } = checkOptions(options, ['ttl', 'conflicts', 'schema']);
    super(context, mapKind, name, schema);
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

  get(key: string): T | undefined {
    if (this.#conflicts === 'lww') {
      const contents = this.read(key);
      return contents && decode<T>(contents.value);
    }
    const siblings = this.siblings(key);
    if (siblings.length <= 1) return siblings[0]?.value;
    throw new StoreError(
      'CONFLICT',
      `The key has ${siblings.length} concurrent values. Choose among error.siblings, and set it again.`,
      { siblings },
    );
  }

  /** Every concurrent write, the winner first. */
  siblings(key: string): Sibling<T>[] {
    return this.context.replica
      .siblings(this.id, key)
      .map(({ value, ts }) => ({ value: decode<T>(value), ts }));
  }

  delete(key: string): boolean {
    const existed = this.has(key);
    this.removeKey(key);
    return existed;
  }

  /** The value as soon as there is one, or `undefined` at the timeout. */
  async waitFor(key: string, options?: WaitOptions): Promise<T | undefined> {
    await this.waitForKey(key, options);
    return this.get(key);
  }

  /** Waits as `waitFor` does, and decodes no value. */
  async waitForKey(key: string, options?: WaitOptions): Promise<void> {
    this.checkKey(key);
    await this.context.announcer.waiters.wait(this.id, key, () => this.has(key), options);
  }

  protected read(key: string): VisibleContents | undefined {
    return this.context.replica.read(this.id, key);
  }

  protected itemOf(key: string, { value }: VisibleContents): [string, T] {
    return [key, decode<T>(value)];
  }

  protected removeKey(key: string): void {
    this.context.replica.remove(this.id, key);
  }

  protected removeLoaded(key: string): void {
    this.context.replica.removeLoaded(this.id, key);
  }
}

export const mapKind: Kind<'map', ValueMap> = {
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
    if (shown?.value === encoded) return 'present';
    return !shown || overwrite ? 'written' : 'differs';
  },
  restore(replica, { collection, key, encoded, expiresAt }, at) {
    replica.write(collection, key, encoded, expiryOf({ expiresAt }, Infinity, at)!, at);
  },
};
