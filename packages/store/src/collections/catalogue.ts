import { StoreError } from '../error.js';
import { type CollectionKind, collectionId, kindOf, nameOf } from '../replica/collection-id.js';
import type { Replica } from '../replica/replica.js';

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

/** Which name is which collection: those opened here, and those that only peers have opened. */
export class Catalogue {
  readonly #opened = new Map<string, { variety: Variety; collection: Opened }>();
  readonly #replica: Replica;
  readonly #onOpen: (name: string, kind: CollectionKind) => void;

  constructor(replica: Replica, onOpen: (name: string, kind: CollectionKind) => void) {
    this.#onOpen = onOpen;
    this.#replica = replica;
  }

  /** Opening a name again gives the first collection, with the first options. */
  open<C extends Opened>(name: string, variety: Variety, collection: C): C {
    const opened = this.#opened.get(name);
    if (opened && opened.variety !== variety) throw mismatch(name, opened.variety, variety);
    const found = this.find(name, collection.kind, () => collection);
    this.#opened.set(name, { variety, collection: found });
    if (!opened) this.#onOpen(name, found.kind);
    return found;
  }

  openNames(kind: CollectionKind): string[] {
    return [...this.#opened]
      .filter(([, { collection }]) => collection.kind === kind)
      .map(([name]) => name);
  }

  /** The collection that is open under that name, or else what `make` gives. */
  find<C extends Opened>(name: string, kind: CollectionKind, make: () => C): C {
    const opened = this.#opened.get(name);
    if (opened?.collection.kind === kind) return opened.collection as C;
    // If members have raced to use one name for both kinds, both stay within reach.
    const otherKind = kind === 'set' ? 'map' : 'set';
    if (!this.#holds(kind, name) && (opened || this.#holds(otherKind, name))) {
      throw mismatch(name, opened?.variety ?? otherKind, kind);
    }
    return make();
  }

  list(): CollectionInfo[] {
    const { core } = this.#replica;
    const ids = new Set(core.collections());
    for (const [name, { collection }] of this.#opened) ids.add(collectionId(collection.kind, name));
    return Array.from(ids, (id) => ({
      name: nameOf(id),
      kind: kindOf(id),
      size: core.size(id),
    })).sort((a, b) => ((a.name === b.name ? a.kind < b.kind : a.name < b.name) ? -1 : 1));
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
