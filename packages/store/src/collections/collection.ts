import type { Bytes } from '@uncorded/crdt/internal';
import type { Change, Notice, WatchedChange } from '../changes/watchers.js';
import { checkListener, checkOptions } from '../check-options.js';
import { decode } from '../encoding/decode.js';
import { encode } from '../encoding/encode.js';
import { invalidOption } from '../error.js';
import { checkKey } from '../limits.js';
import type { VisibleContents } from '../replica/records.js';
import type { CollectionContext } from './context.js';
import { collectionId, type Kind } from './kind.js';
import { type Page, type PageOptions, pageOf } from './page.js';
import { checkSchema, type StandardSchema, validate } from './schema.js';

export interface PrefixOptions {
  prefix?: string;
}

export interface WatchOptions extends PrefixOptions {
  /** First reports a `set` for everything that is there already. */
  initial?: boolean;
  signal?: AbortSignal;
}

/** A page ends early once its values reach this. */
const MAX_PAGE_BYTES = 4 * 1024 * 1024;

/** What sets and maps have in common. `Item` is what iteration gives. */
export abstract class Collection<T, Item, Key = string> {
  abstract readonly kind: string;
  protected readonly id: string;
  protected readonly context: CollectionContext;
  readonly #unwrap: Kind['unwrap'];
  readonly #schema: StandardSchema<unknown, T> | undefined;

  constructor(
    context: CollectionContext,
    kind: Kind,
    readonly name: string,
    schema: StandardSchema<unknown, T> | undefined,
  ) {
    checkSchema(schema);
    this.id = collectionId(kind, name);
    this.context = context;
    this.#schema = schema;
    this.#unwrap = kind.unwrap;
  }

  get size(): number {
    this.context.replica.sweep();
    return this.context.replica.shownCount(this.id);
  }

  has(key: Key): boolean {
    return this.read(key) !== undefined;
  }

  /** The wall time at which it expires: `Infinity` if never, `undefined` if it is not there. */
  expiresAt(key: Key): number | undefined {
    return this.read(key)?.expiresAt;
  }

  *keys(options?: PrefixOptions): Generator<string, void> {
    for (const [key] of this.#allVisible(options)) yield key;
  }

  *values(options?: PrefixOptions): Generator<T, void> {
    for (const [, { value }] of this.#allVisible(options)) yield this.decoded(value);
  }

  *entries(options?: PrefixOptions): Generator<Item, void> {
    for (const [key, contents] of this.#allVisible(options)) yield this.itemOf(key, contents);
  }

  [Symbol.iterator](): Generator<Item, void> {
    return this.entries();
  }

  /** Removes what this member holds. A write that is on its way here survives. */
  clear(options?: PrefixOptions): void {
    this.context.replica.beginRemoval();
    const checked = checkOptions(options, ['prefix']);
    const { prefix } = checked;
    // A prefix that is missing from its variable, even under a misspelt name, must not clear all.
    if (prefix === undefined && Object.keys(checked).length > 0) {
      throw invalidOption('prefix', 'a string, or left out to clear everything');
    }
    if (prefix) for (const key of this.#heldKeys(prefix)) this.removeKey(key);
    else this.context.replica.clear(this.id, (key) => this.removeKey(key));
    this.context.replica.redos.add(() => {
      for (const key of this.#heldKeys(prefix)) this.removeLoaded(key);
    });
  }

  /** One page of the items, in order of key. */
  page(options?: PageOptions): Promise<Page<Item>> {
    return pageOf(this.context, this.id, options, (key, it) => this.itemOf(key, it), {
      maxValueBytes: MAX_PAGE_BYTES,
    });
  }

  /** Likewise for the keys alone. It decodes no value. */
  pageOfKeys(options?: PageOptions): Promise<Page<string>> {
    return pageOf(this.context, this.id, options, (key) => key);
  }

  /** Reports each change of what is visible, wherever it was made. Returns the function that ends it. */
  watch(listener: (change: WatchedChange<T>) => unknown, options?: WatchOptions): () => void {
    checkListener(listener);
    const { prefix = '', initial, signal } = checkOptions(options, ['prefix', 'initial', 'signal']);
    // What has expired by now is no news to this watcher, though a sweep has yet to report it.
    const expired = new Set<string>();
    const isNews = ({ type, key }: Change) => !expired.delete(key) || type !== 'expire';
    return this.context.announcer.watchers.add(
      {
        listener: (change) => isNews(change) && listener(change as WatchedChange<T>),
        unwrapOf: () => this.#unwrap,
        wants: (collection, key) => collection === this.id && key.startsWith(prefix),
      },
      signal,
      initial ? this.#present(prefix, expired) : [],
    );
  }

  protected abstract itemOf(key: string, contents: VisibleContents): Item;
  protected abstract removeKey(key: string): unknown;
  /** Removes what the storage brought under a key that was removed while it loaded. */
  protected abstract removeLoaded(key: string): void;
  protected abstract read(key: Key): VisibleContents | undefined;

  protected validated(value: unknown): T {
    return this.#schema ? validate(this.#schema, value) : (value as T);
  }

  protected encoded(value: T): Bytes {
    return encode(value, this.context.limits);
  }

  protected decoded(encoded: Bytes): T {
    return this.#unwrap ? (this.#unwrap(decode(encoded)) as T) : decode<T>(encoded);
  }

  protected checkKey(key: unknown): asserts key is string {
    checkKey(key, this.context.limits);
  }

  *#allVisible(options: PrefixOptions | undefined): Generator<[string, VisibleContents], void> {
    const { prefix = '' } = checkOptions(options, ['prefix']);
    const sorted = prefix && this.context.announcer.listings.sortedKeysOf(this.id);
    for (const key of sorted ? sorted.withPrefix(prefix) : this.#heldKeys(prefix)) {
      const contents = this.context.replica.read(this.id, key);
      if (contents) yield [key, contents];
    }
  }

  /** Hidden ones too, which the sorted keys leave out. */
  *#heldKeys(prefix = ''): Generator<string, void> {
    for (const key of this.context.replica.heldKeys(this.id)) {
      if (key.startsWith(prefix)) yield key;
    }
  }

  *#present(prefix: string, expired: Set<string>): Generator<Notice, void> {
    const { replica } = this.context;
    for (const key of this.#heldKeys(prefix)) {
      const encoded = replica.read(this.id, key)?.value;
      if (encoded) yield { collection: this.id, type: 'set', key, encoded, local: false };
      else if (replica.isShown(this.id, key)) expired.add(key);
    }
  }
}
