import { StoreError } from '../error.js';
import { type CollectionKind, collectionId, kindOf, nameOf } from '../replica/collection-id.js';
import type { Replica } from '../replica/replica.js';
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
 * too. So the first names stay open. Later ones, such as one for each user, go with their data.
 */
const PERMANENT_NAMES = 1000;

export interface CatalogueEvents {
  opened(name: string, kind: CollectionKind): void;
  warn(warning: StoreError): void;
}

/** Which name is which collection: those opened here, and those that only peers have opened. */
export class Catalogue {
  readonly #entries = new Map<string, Entry>();
  readonly #freed = new FinalizationRegistry<string>((name) => {
    if (!this.#opened(name)) this.#entries.delete(name);
  });
  readonly #replica: Replica;
  readonly #events: CatalogueEvents;

  constructor(replica: Replica, events: CatalogueEvents) {
    this.#replica = replica;
    this.#events = events;
  }

  /** Opening a name again gives the first collection, with the first options. */
  open<C extends Opened>(name: string, variety: Variety, collection: C, options: Options): C {
    const first = this.#opened(name);
    if (first) {
      this.#checkReopening(name, variety, options);
      return first as C;
    }
    const { kind } = this.find(name, collection.kind, () => collection);
    const isPermanent = this.#entries.size < PERMANENT_NAMES;
    this.#entries.set(name, {
      variety,
      options: { ...options },
      collection: new WeakRef(collection),
      isPermanent,
      pin: isPermanent || this.#holds(kind, name) ? collection : undefined,
      hasWarned: false,
    });
    this.#freed.register(collection, name);
    this.#events.opened(name, kind);
    return collection;
  }

  /** A collection got its first record, or lost its last. */
  occupied(id: string, holdsRecords: boolean): void {
    const entry = this.#entries.get(nameOf(id));
    const collection = entry?.collection.deref();
    if (collection?.kind !== kindOf(id)) return;
    entry!.pin = holdsRecords || entry!.isPermanent ? collection : undefined;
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
    const { core } = this.#replica;
    const ids = new Set(core.collections());
    for (const name of this.#entries.keys()) {
      const opened = this.#opened(name);
      if (opened) ids.add(collectionId(opened.kind, name));
    }
    return Array.from(ids, (id) => ({
      name: nameOf(id),
      kind: kindOf(id),
      size: core.size(id),
    })).sort((a, b) => ((a.name === b.name ? a.kind < b.kind : a.name < b.name) ? -1 : 1));
  }

  #opened(name: string): Opened | undefined {
    const entry = this.#entries.get(name);
    return entry && (entry.pin ?? entry.collection.deref());
  }

  #checkReopening(name: string, variety: Variety, options: Options): void {
    const entry = this.#entries.get(name)!;
    if (entry.variety !== variety) throw mismatch(name, entry.variety, variety);
    const differences = entry.hasWarned ? [] : differencesBetween(entry.options, options);
    if (differences.length === 0) return;
    entry.hasWarned = true;
    const message = `The collection ${JSON.stringify(name)} is open already, and keeps its first options: ${differences.join('; ')}. Give the options where it is first opened.`;
    this.#events.warn(new StoreError('OPTIONS_IGNORED', message));
  }

  #holds(kind: CollectionKind, name: string): boolean {
    return this.#replica.core.hasCollection(collectionId(kind, name));
  }
}

function mismatch(name: string, actual: Variety, wanted: Variety): StoreError {
  const a = (variety: Variety) => (variety === 'expiring set' ? `an ${variety}` : `a ${variety}`);
  return new StoreError(
    'COLLECTION_MISMATCH',
    `The collection ${JSON.stringify(name)} is ${a(actual)}, not ${a(wanted)}. Use it as that, or choose another name.`,
  );
}
