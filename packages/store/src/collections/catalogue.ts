import { StoreError } from '../error.js';
import type { ReplicaReads } from '../replica/replica-reads.js';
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

/** Which name is which collection: those opened here, and those that only peers have opened. */
export class Catalogue {
  /** Told the name of each set that is opened. */
  readonly setListeners = new Set<(name: string) => void>();
  readonly #entries = new Map<string, Entry>();
  readonly #freed = new FinalizationRegistry<string>((name) => {
    if (!this.#opened(name)) this.#entries.delete(name);
  });
  #declaredCount = 0;
  readonly #replica: ReplicaReads;
  readonly #warn: (warning: StoreError) => void;

  constructor(replica: ReplicaReads, warn: (warning: StoreError) => void) {
    this.#replica = replica;
    this.#warn = warn;
  }

  /** Opening a name again gives the first collection, with the first options. */
  open<C extends Opened>(name: string, variety: Variety, collection: C, options: Options): C {
    const first = this.#opened(name);
    if (first) {
      this.#checkReopening(name, variety, options);
      return first as C;
    }
    const { kind } = this.find(name, collection.kind, () => collection);
    const isPermanent = Object.keys(options).length > 0 && this.#takePermanentPlace(name);
    this.#entries.set(name, {
      variety,
      options: { ...options },
      collection: new WeakRef(collection),
      isPermanent,
      pin: isPermanent || this.#holds(kind, name) ? collection : undefined,
      hasWarned: false,
    });
    this.#freed.register(collection, name);
    if (kind === 'set') for (const tell of this.setListeners) tell(name);
    return collection;
  }

  /** A collection got its first record, or lost its last. */
  occupancyChanged(id: string, holdsRecords: boolean): void {
    const { kind, name } = identify(id);
    const collection = this.#opened(name);
    if (collection?.kind !== kind) return;
    const entry = this.#entries.get(name)!;
    entry.pin = holdsRecords || entry.isPermanent ? collection : undefined;
  }

  /** `undefined` unless the collection is open here. */
  ttlOf(id: string): number | undefined {
    const { kind, name } = identify(id);
    const collection = this.#opened(name);
    return collection?.kind === kind ? collection.ttl : undefined;
  }

  openNames(kind: CollectionKind): string[] {
    return [...this.#entries.keys()].filter((name) => this.#opened(name)?.kind === kind);
  }

  /** The collection that is open under that name, or else what `make` gives. */
  find<C extends Opened>(name: string, kind: CollectionKind, make: () => C): C {
    const opened = this.#opened(name);
    if (opened?.kind === kind) return opened as C;
    // If members have raced to use one name for both kinds, both stay within reach.
    const otherKind = kind === 'set' ? 'map' : 'set';
    if (!this.#holds(kind, name) && (opened || this.#holds(otherKind, name))) {
      throw mismatch(name, opened ? this.#entries.get(name)!.variety : otherKind, kind);
    }
    return make();
  }

  list(): CollectionInfo[] {
    const ids = new Set(this.#replica.collections());
    for (const name of this.#entries.keys()) {
      const opened = this.#opened(name);
      if (opened) ids.add(collectionId(kinds[opened.kind], name));
    }
    return Array.from(ids, (id) => {
      const { name, kind } = identify(id);
      return { name, kind, size: this.#replica.shownCount(id) };
    }).sort((a, b) => ((a.name === b.name ? a.kind < b.kind : a.name < b.name) ? -1 : 1));
  }

  #opened(name: string): Opened | undefined {
    const entry = this.#entries.get(name);
    return entry && (entry.pin ?? entry.collection.deref());
  }

  #takePermanentPlace(name: string): boolean {
    if (this.#declaredCount++ === PERMANENT_NAMES) {
      const message = `${PERMANENT_NAMES} collections are open with options. From ${JSON.stringify(name)} on, an empty one keeps its options only while the program refers to it.`;
      this.#warn(new StoreError('OPTIONS_IGNORED', message));
    }
    return this.#declaredCount <= PERMANENT_NAMES;
  }

  #checkReopening(name: string, variety: Variety, options: Options): void {
    const entry = this.#entries.get(name)!;
    if (entry.variety !== variety) throw mismatch(name, entry.variety, variety);
    const differences = entry.hasWarned ? [] : differencesBetween(entry.options, options);
    if (differences.length === 0) return;
    entry.hasWarned = true;
    const message = `The collection ${JSON.stringify(name)} is open already, and keeps its first options: ${differences.join('; ')}. Give the options where it is first opened.`;
    this.#warn(new StoreError('OPTIONS_IGNORED', message));
  }

  #holds(kind: CollectionKind, name: string): boolean {
    return this.#replica.hasCollection(collectionId(kinds[kind], name));
  }
}

function mismatch(name: string, actual: Variety, wanted: Variety): StoreError {
  const a = (variety: Variety) => (variety === 'expiring set' ? `an ${variety}` : `a ${variety}`);
  return new StoreError(
    'COLLECTION_MISMATCH',
    `The collection ${JSON.stringify(name)} is ${a(actual)}, not ${a(wanted)}. Use it as that, or choose another name.`,
  );
}
