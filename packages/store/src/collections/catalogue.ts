import type { Bytes } from '@uncorded/crdt/internal';
import type { Clock } from '@uncorded/transport';
import type { Announcer } from '../changes/announcer.js';
import { Indexes, type IndexFunctions } from '../changes/indexes.js';
import { decode } from '../encoding/decode.js';
import { invalidOption, StoreError } from '../error.js';
import { LIMITERS, RESERVED } from '../replica/collection-id.js';
import type { Replica } from '../replica/replica.js';
import type { CollectionContext } from './context.js';
import { collectionId } from './kind.js';
import { type CollectionKind, identify, kinds } from './kinds.js';
import { differencesBetween, type Options } from './option-differences.js';

export interface CollectionInfo {
  name: string;
  kind: CollectionKind;
  size: number;
}

/** An expiring set replicates as a set does, but a program that opens one as the other is wrong. */
type Variety = CollectionKind | 'expiring set';

interface Opened {
  readonly kind: CollectionKind;
  readonly ttl?: number;
}

interface Entry {
  readonly variety: Variety;
  readonly options: Options;
  readonly collection: WeakRef<Opened>;
  readonly isPermanent: boolean;
  /** Keeps it from being freed. */
  pin: Opened | undefined;
  hasWarned: boolean;
}

/**
 * An application declares its collections at its start, and their options then serve HTTP requests
 * too. So the first that have any stay open. The rest, such as one for each user, go with their data.
 */
const PERMANENT_NAMES = 1000;

/** Sets and maps share their names. Each other kind has its own. */
const RIVALS: Partial<Record<CollectionKind, CollectionKind>> = { set: 'map', map: 'set' };

export interface CatalogueOptions {
  readonly clock: Clock;
  readonly replica: Replica;
  readonly announcer: Announcer;
  onError(error: unknown): void;
  onWarning(warning: StoreError): void;
}

/** Which name is which collection: those opened here, and those that only peers have opened. */
export class Catalogue {
  /** Told the name of each set that is opened. */
  readonly setListeners = new Set<(name: string) => void>();
  /** By the collection's id. */
  readonly #entries = new Map<string, Entry>();
  readonly #freed = new FinalizationRegistry<string>((id) => {
    if (this.#opened(id)) return;
    this.#entries.delete(id);
    this.#options.announcer.indexes.delete(id);
  });
  readonly #options: CatalogueOptions;
  #declaredCount = 0;

  constructor(options: CatalogueOptions) {
    this.#options = options;
    options.announcer.occupancyChanged = (id, holdsRecords) => {
      const entry = this.#entries.get(id);
      if (entry) entry.pin = holdsRecords || entry.isPermanent ? this.#opened(id) : undefined;
    };
  }

  /** Opening a name again gives the first collection, with the first options. */
  open<C extends Opened>(name: string, variety: Variety, collection: C, options: Options): C {
    const { kind } = collection;
    const id = idOf(kind, name);
    const rival = RIVALS[kind] && collectionId(kinds[RIVALS[kind]], name);
    const firstId = rival && this.#opened(rival) ? rival : id;
    const first = this.#opened(firstId);
    if (first) {
      this.#checkReopening(name, this.#entries.get(firstId)!, variety, options);
      return first as C;
    }
    this.find(name, kind, () => collection);
    const isPermanent = Object.keys(options).length > 0 && this.#takePermanentPlace(name);
    this.#entries.set(id, {
      variety,
      options: { ...options },
      collection: new WeakRef(collection),
      isPermanent,
      pin: isPermanent || this.#options.replica.dots.hasCollection(id) ? collection : undefined,
      hasWarned: false,
    });
    this.#freed.register(collection, id);
    this.#index(id, kind, options);
    if (kind === 'set') for (const tell of this.setListeners) tell(name);
    return collection;
  }

  /** `undefined` unless the collection is open here. */
  ttlOf(id: string): number | undefined {
    return this.#opened(id)?.ttl;
  }

  openNames(kind: CollectionKind): string[] {
    const ids = [...this.#entries.keys()].filter((id) => this.#opened(id)?.kind === kind);
    return ids.map((id) => identify(id).name);
  }

  /** The collection that is open under that name, or else what `make` gives. */
  find<C extends Opened>(name: string, kind: CollectionKind, make: () => C): C {
    const { replica } = this.#options;
    const id = idOf(kind, name);
    const opened = this.#opened(id);
    if (opened) return opened as C;
    // If members have raced to use one name for both kinds, both stay within reach.
    const rivalKind = replica.dots.hasCollection(id) ? undefined : RIVALS[kind];
    const rival = rivalKind && collectionId(kinds[rivalKind], name);
    if (rival && this.#opened(rival)) throw mismatch(name, this.#entries.get(rival)!.variety, kind);
    if (rival && replica.dots.hasCollection(rival)) throw mismatch(name, rivalKind, kind);
    return make();
  }

  list(context: CollectionContext): CollectionInfo[] {
    const { replica } = context;
    const ids = new Set(replica.dots.collections());
    ids.delete(LIMITERS);
    for (const id of this.#entries.keys()) if (this.#opened(id)) ids.add(id);
    return Array.from(ids, (id) => {
      const { name, kind } = identify(id);
      return { name, kind, size: kinds[kind].sizeOf?.(context, id) ?? replica.shownCount(id) };
    }).sort((a, b) => ((a.name === b.name ? a.kind < b.kind : a.name < b.name) ? -1 : 1));
  }

  #opened(id: string): Opened | undefined {
    const entry = this.#entries.get(id);
    return entry && (entry.pin ?? entry.collection.deref());
  }

  #takePermanentPlace(name: string): boolean {
    if (this.#declaredCount++ === PERMANENT_NAMES) {
      const message = `${PERMANENT_NAMES} collections are open with options. From ${JSON.stringify(name)} on, an empty one keeps its options only while the program refers to it.`;
      this.#options.onWarning(new StoreError('OPTIONS_IGNORED', message));
    }
    return this.#declaredCount <= PERMANENT_NAMES;
  }

  #index(collection: string, kind: CollectionKind, options: Options): void {
    const { announcer } = this.#options;
    const functions = (options as { indexes?: IndexFunctions<unknown> }).indexes;
    announcer.indexes.delete(collection);
    if (!functions) return;
    const { unwrap = (value) => value } = kinds[kind];
    const read = (encoded: Bytes) => unwrap(decode(encoded));
    const indexes = new Indexes({ ...this.#options, collection, functions, decode: read });
    announcer.indexes.set(collection, indexes);
  }

  #checkReopening(name: string, first: Entry, variety: Variety, options: Options): void {
    if (first.variety !== variety) throw mismatch(name, first.variety, variety);
    const differences = differencesBetween(first.options, options);
    if (!differences) return;
    const message = `The collection ${JSON.stringify(name)} ${differences.text}`;
    if (!differences.areOnlyInCode) throw new StoreError('COLLECTION_MISMATCH', message);
    if (!first.hasWarned) this.#options.onWarning(new StoreError('OPTIONS_IGNORED', message));
    first.hasWarned = true;
  }
}

function idOf(kind: CollectionKind, name: string): string {
  const id = collectionId(kinds[kind], name);
  if (!name.startsWith(RESERVED)) return id;
  throw invalidOption("A collection's name", `one that does not begin with ${RESERVED}`);
}

function mismatch(name: string, actual: Variety, wanted: Variety): StoreError {
  const a = (variety: Variety) => (variety === 'expiring set' ? `an ${variety}` : `a ${variety}`);
  return new StoreError(
    'COLLECTION_MISMATCH',
    `The collection ${JSON.stringify(name)} is ${a(actual)}, not ${a(wanted)}. Use it as that, or choose another name.`,
  );
}
