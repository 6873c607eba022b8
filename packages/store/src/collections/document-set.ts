import { DEFAULT_TIMEOUT_MS, type WaitOptions } from '../changes/waiters.js';
import { checkOptions, checkTimeout } from '../check-options.js';
import { textOf } from '../encoding/bytes.js';
import { decode } from '../encoding/decode.js';
import { invalidOption, StoreError } from '../error.js';
import { WITH_MARKERS } from '../replica/collection-id.js';
import type { VisibleContents } from '../replica/records.js';
import { Collection } from './collection.js';
import type { CollectionContext } from './context.js';
import { createIdFor, type Id } from './create-id.js';
import { type ExpiryOptions, expiryOf } from './expiry.js';
import type { Exportable, Kind } from './kind.js';
import type { StandardSchema } from './schema.js';

export type { Id };

export interface Entry<T = unknown> {
  id: string;
  doc: T;
  /** The time of the add, if the entry expires. */
  ts?: number;
}

export interface SetOptions<T = unknown, Input = T> {
  /**
   * Is called with the document, so wrap a generator that takes other arguments. If it gives an id
   * again, the later document replaces the earlier, unless that was removed.
   */
  createId?: (doc: T) => Id;
  schema?: StandardSchema<Input, T>;
}

export interface ExpiringSetOptions<T = unknown, Input = T> extends SetOptions<T, Input> {
  /** The default for each add, in milliseconds. */
  ttl: number;
}

export interface AddOptions extends ExpiryOptions {
  /** Throws `ID_EXISTS` if this id is known here, live or removed. */
  id?: Id;
}

export interface TakeOptions extends WaitOptions {
  /** With `'allow-duplicates'`, an issuer that does not answer makes it a plain `remove`. */
  onUnreachable?: 'reject' | 'allow-duplicates';
}

export interface SetState<T = unknown> {
  adds: Record<string, Entry<T>>;
  removals: Record<string, string>;
}

const ADD_OPTIONS = ['id', 'ttl', 'expiresAt'] as const;

const keyOf = (id: Id): string =>
  typeof id === 'number' && Number.isFinite(id) ? String(id) : (id as string);

/** A two-phase set of immutable documents: a removal wins over every add of its id. */
export class DocumentSet<T = unknown, Input = T> extends Collection<T, Entry<T>, Id> {
  readonly kind: 'set' | 'map' = 'set';
  /** Unknown to a view of a set that nobody here has opened. */
  readonly #ttl: number | undefined;
  readonly #createId: ((doc: T) => Id) | undefined;

  constructor(
    context: CollectionContext,
    name: string,
    { ttl, createId, schema }: Partial<ExpiringSetOptions<T, Input>> = {},
  ) {
    super(context, setKind, name, schema);
    if (createId != null && typeof createId !== 'function')
      throw invalidOption('createId', 'a function');
    this.#ttl = ttl;
    this.#createId = createId;
  }

  get ttl(): number {
    return this.#ttl ?? Infinity;
  }

  add(input: Input, options?: AddOptions): Entry<T> {
    const { replica, uuid } = this.context;
    replica.checkOpen();
    const checked = checkOptions(options, ADD_OPTIONS);
    const doc = this.validated(input);
    const value = this.encoded(doc);
    const at = replica.moment();
    const expiry = expiryOf(checked, this.ttl, at);

    const givenId = checked.id;
    const random = givenId == null && !this.#createId ? uuid(this.id) : undefined;
    const key = random
      ? textOf(random)
      : keyOf(givenId ?? createIdFor(doc, value, this.#createId!));
    this.checkKey(key);
    const isRemoved = !random && this.isRemoved(key);
    if (givenId != null && (isRemoved || this.has(key))) {
      throw new StoreError(
        'ID_EXISTS',
        `An entry with this id ${isRemoved ? 'was removed' : 'exists'}, and an id serves once. Use another.`,
      );
    }

    if (expiry && !isRemoved)
      return this.itemOf(key, replica.write(this.id, random ?? key, value, expiry, at));
    if (!expiry) this.removeKey(key);
    return this.itemOf(key, { value, ts: at.now, expiresAt: expiry?.expiresAt ?? at.now });
  }

  get(id: Id): Entry<T> | undefined {
    const contents = this.read(id);
    return contents && this.itemOf(keyOf(id), contents);
  }

  /** Whether the id was removed, and so cannot be added again. */
  isRemoved(id: Id): boolean {
    return this.context.replica.isMarked(this.id, keyOf(id));
  }

  /** Returns the entry that it removed. An id that has not reached this member is left alone. */
  remove(id: Id): Entry<T> | undefined {
    const entry = this.get(id);
    this.removeKey(keyOf(id));
    return entry;
  }

  /** The entry as soon as it is here. `undefined` at once if it was removed, else at the timeout. */
  async waitFor(id: Id, options?: WaitOptions): Promise<Entry<T> | undefined> {
    await this.#arrival(keyOf(id), options);
    return this.get(id);
  }

  /** Waits as `waitFor` does, and decodes no document. */
  async waitForKey(id: Id, options?: WaitOptions): Promise<void> {
    await this.#arrival(keyOf(id), options);
  }

  /**
   * Waits as `waitFor` does, then removes the entry. Of all the takes of one entry in the cluster,
   * at most one gets it. The member that issued it decides, and has another `timeout` to answer.
   */
  take(id: Id, options?: TakeOptions): Promise<Entry<T> | undefined> {
    return this.context.takes.track(this.#take(keyOf(id), options));
  }

  state(): SetState<T> {
    const removed = [...this.context.replica.heldKeys(this.id)].filter((key) =>
      this.isRemoved(key),
    );
    // `fromEntries` makes an id such as `__proto__` an ordinary property.
    return {
      adds: Object.fromEntries(Array.from(this, (entry) => [entry.id, entry])),
      removals: Object.fromEntries(removed.map((id) => [id, id])),
    };
  }

  protected read(id: Id): VisibleContents | undefined {
    return this.context.replica.read(this.id, keyOf(id));
  }

  protected itemOf(
    id: string,
    { value, ts, expiresAt }: Omit<VisibleContents, 'deadline'>,
  ): Entry<T> {
    const doc = decode<T>(value);
    return expiresAt === Infinity ? { id, doc } : { id, doc, ts };
  }

  protected removeKey(key: string): void {
    this.context.replica.markIfHeld(this.id, key, this.#ttl);
  }

  protected removeLoaded(key: string): void {
    this.context.replica.redos.markIfLoaded(this.id, key, this.#ttl);
  }

  async #arrival(key: string, options: WaitOptions | undefined): Promise<void> {
    this.checkKey(key);
    await this.context.announcer.waiters.wait(
      this.id,
      key,
      () => this.has(key) || this.isRemoved(key),
      options,
    );
  }

  async #take(key: string, options: TakeOptions | undefined): Promise<Entry<T> | undefined> {
    const { replica, takes } = this.context;
    const {
      timeout,
      signal,
      onUnreachable = 'reject',
    } = checkOptions(options, ['timeout', 'signal', 'onUnreachable']);
    if (onUnreachable !== 'reject' && onUnreachable !== 'allow-duplicates') {
      throw invalidOption('onUnreachable', "'reject' or 'allow-duplicates'");
    }
    const timeoutMs = checkTimeout(timeout ?? DEFAULT_TIMEOUT_MS);
    await this.#arrival(key, { timeout, signal });
    replica.checkOpen();
    signal?.throwIfAborted();
    const record = replica.visible(this.id, key);
    if (!record) return undefined;
    try {
      return (await takes.ask(record, timeoutMs, signal)) ? this.itemOf(key, record) : undefined;
    } catch (error) {
      const isUnreachable = error instanceof StoreError && error.code === 'ISSUER_UNREACHABLE';
      if (isUnreachable && onUnreachable === 'allow-duplicates' && !replica.isClosed)
        return this.remove(key);
      throw error;
    }
  }
}

export const setKind: Kind<'set', DocumentSet> & Exportable = {
  name: 'set',
  prefix: WITH_MARKERS,
  hasMarkers: true,
  view: (context, name) => new DocumentSet(context, name),
  save(replica, collection, key) {
    const shown = replica.read(collection, key);
    if (!shown) return undefined;
    const { value, expiresAt, ts } = shown;
    return { key, value: decode(value), expiresAt, ts: expiresAt === Infinity ? undefined : ts };
  },
  judge(replica, { collection, key, encoded }) {
    // A hidden entry counts too: it still shows on a member with a better clock.
    const [held] = replica.held(collection, key);
    if (!held) return 'written';
    return encoded.equals(held.value) ? 'present' : 'differs';
  },
  restore(replica, { collection, key, encoded, expiresAt, ts = Infinity }, at) {
    const madeAt = { ...at, now: Math.min(ts, at.now) };
    replica.write(collection, key, encoded, expiryOf({ expiresAt }, Infinity, at)!, at, madeAt);
  },
};
