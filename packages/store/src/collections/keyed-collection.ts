import {
  checkIndexes,
  type IndexFunctions,
  type IndexTerm,
  unknownIndex,
} from '../changes/indexes.js';
import type { WaitOptions } from '../changes/waiters.js';
import type { Sibling } from '../error.js';
import type { VisibleContents } from '../replica/records.js';
import { Collection } from './collection.js';
import type { CollectionContext } from './context.js';
import type { ExpiryOptions } from './expiry.js';
import type { Kind } from './kind.js';
import type { StandardSchema } from './schema.js';

export interface KeyedOptions<T = unknown, Input = T> {
  schema?: StandardSchema<Input, T>;
  /** For `keysBy` and `deleteBy`. Each is kept on this member, and covers every member's writes. */
  indexes?: IndexFunctions<T>;
}

export interface WriteOptions extends ExpiryOptions {
  /** If the key is there, its expiry stays as it is. */
  keepTtl?: boolean;
}

export const WRITE_OPTIONS = ['ttl', 'expiresAt', 'keepTtl'] as const;

/** What maps and session maps have in common. */
export abstract class KeyedCollection<T> extends Collection<T, [string, T]> {
  constructor(
    context: CollectionContext,
    kind: Kind,
    name: string,
    { schema, indexes }: KeyedOptions<T, unknown>,
  ) {
    super(context, kind, name, schema);
    checkIndexes(indexes);
  }

  get(key: string): T | undefined {
    const contents = this.read(key);
    return contents && this.decoded(contents.value);
  }

  /** Every concurrent write, the winner first. */
  siblings(key: string): Sibling<T>[] {
    return this.context.replica
      .siblings(this.id, key)
      .map(({ value, ts }) => ({ value: this.decoded(value), ts }));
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
    const { announcer, replica } = this.context;
    const isOver = () => this.has(key) || replica.isMarked(this.id, key);
    await announcer.waiters.wait(this.id, key, isOver, options);
  }

  /** The keys for whose values the index gives `term`. */
  keysBy(index: string, term: IndexTerm): string[] {
    return this.#heldKeysBy(index, term).filter((key) => this.has(key));
  }

  /** Deletes those, and says how many. Expired ones go too: another member may have renewed them. */
  deleteBy(index: string, term: IndexTerm): number {
    const keys = this.#heldKeysBy(index, term);
    this.context.replica.beginRemoval();
    this.context.replica.redos.add(() => {
      for (const key of this.#heldKeysBy(index, term)) this.removeLoaded(key);
    });
    return keys.filter((key) => this.delete(key)).length;
  }

  protected read(key: string): VisibleContents | undefined {
    return this.context.replica.read(this.id, key);
  }

  protected itemOf(key: string, { value }: VisibleContents): [string, T] {
    return [key, this.decoded(value)];
  }

  #heldKeysBy(index: string, term: IndexTerm): string[] {
    const indexes = this.context.announcer.indexes.get(this.id);
    if (!indexes) throw unknownIndex(index, []);
    // An expiry may have uncovered a sibling with other terms.
    this.context.replica.sweep();
    return indexes.keysBy(index, term);
  }
}
