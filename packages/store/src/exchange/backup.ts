import { holdsValue } from '@uncorded/crdt/internal';
import type { Catalogue, CollectionInfo } from '../collections/catalogue.js';
import type { CollectionContext } from '../collections/context.js';
import { collectionId, type RestoreOutcome, type SavedKey } from '../collections/kind.js';
import { type ExportedKind, identify, isExported, kinds } from '../collections/kinds.js';
import { NO_BYTES } from '../encoding/bytes.js';
import { encode } from '../encoding/encode.js';
import { checkKey } from '../limits.js';
import { LIMITERS, RESERVED } from '../replica/collection-id.js';
import { bytesOf } from '../replica/usage.js';

/** One key of a collection, or one that was removed for good. */
export interface BackupItem extends SavedKey {
  kind: ExportedKind;
  name: string;
}

export interface RestoreStep {
  /** What `apply` would do now, and how much it would add to the `bytes` of `stats()`. */
  readonly outcome: RestoreOutcome;
  readonly addedBytes: number;
  readonly addedHeapBytes: number;
  /** The room that its collection has now under each of the two limits. */
  readonly freeBytes: number;
  readonly freeHeapBytes: number;
  /** Whether its collection holds no record yet. */
  readonly isInNewCollection: boolean;
  apply(): RestoreOutcome;
}

const LEFT_OUT: RestoreStep = {
  outcome: 'expired',
  addedBytes: 0,
  addedHeapBytes: 0,
  freeBytes: 0,
  freeHeapBytes: 0,
  isInNewCollection: false,
  apply: () => 'expired',
};

/** Takes data out of a store with no trace of its replicas, and puts it into any other. */
export class Backup {
  readonly #context: CollectionContext;
  readonly #catalogue: Catalogue;

  constructor(context: CollectionContext, catalogue: Catalogue) {
    this.#context = context;
    this.#catalogue = catalogue;
  }

  /** Caches are left out: an import would bring back what has been invalidated since. */
  collections(): (CollectionInfo & { kind: ExportedKind })[] {
    this.#context.increments.commit();
    return this.#catalogue.list(this.#context).filter(isExported);
  }

  /** The keys that are here at the start, each as it is when its turn comes. */
  *items(kind: ExportedKind, name: string): Generator<BackupItem, void> {
    const { replica } = this.#context;
    const id = collectionId(kinds[kind], name);
    this.#context.increments.commit();
    for (const key of [...replica.heldKeys(id)]) {
      const saved = replica.isMarked(id, key)
        ? this.#savedMarker(id, key)
        : kinds[kind].save(replica, id, key);
      if (saved) yield { kind, name, ...saved };
    }
  }

  /** What `maxCollections` is held against. */
  usage(): { collections: number; names: Set<string> } {
    const { replica } = this.#context;
    const ids = replica.dots.collections().filter((id) => !replica.usage.isCache(id));
    const names = new Set(ids.map((id) => identify(id).name));
    return { collections: ids.length, names };
  }

  /**
   * Throws if the item's name, key or value is refused, and changes nothing before `apply`.
   * What is here wins, except against a removal, and in a map with `overwrite`.
   */
  prepare(item: BackupItem, { overwrite = false } = {}): RestoreStep {
    const { replica, limits } = this.#context;
    const { name, key, expiresAt, ts } = item;
    const collection = collectionId(kinds[item.kind], name);
    // A release that knows neither caches nor limiters exports them, and they would come back outdated.
    if (collection === LIMITERS || replica.usage.isCache(collection)) return LEFT_OUT;
    // Shares are joined even if they come as a map's values. Replacing them would lose increments.
    const kind = kinds[identify(collection).kind === 'counters' ? 'counters' : item.kind];
    // A release that does not know a kind exports its records as they are, under their reserved name.
    if (!name.startsWith(RESERVED)) this.#catalogue.find(name, item.kind, () => item);
    checkKey(key, { ...limits, maxKeyBytes: limits.maxKeyBytes + (kind.keyOverheadBytes ?? 0) });
    const isRemoval = kind.hasMarkers && item.value === undefined;
    const encoded = isRemoval ? NO_BYTES : encode(item.value, limits);
    const restoration = { collection, key, encoded, expiresAt, ts, overwrite };

    const judge = (now: number): RestoreOutcome => {
      if (expiresAt <= now) return 'expired';
      if (replica.isMarked(collection, key)) return isRemoval ? 'present' : 'barred';
      return isRemoval ? 'removed' : kind.judge(replica, restoration);
    };
    const apply = (): RestoreOutcome => {
      replica.checkOpen();
      this.#context.increments.commit();
      const at = replica.moment();
      const outcome = judge(at.now);
      if (outcome === 'written') kind.restore(replica, restoration, at);
      if (outcome === 'removed') replica.mark(collection, key, expiresAt - at.now);
      return outcome;
    };

    const outcome = judge(replica.moment().now);
    const { usage, capacity } = replica;
    let addedBytes = 0;
    let addedHeapBytes = 0;
    if (outcome === 'written' || outcome === 'removed') {
      addedBytes = bytesOf(key, encoded);
      addedHeapBytes = usage.heapBytesOf(key, encoded);
      for (const held of replica.held(collection, key).filter(holdsValue)) {
        addedBytes -= bytesOf(key, held.value);
        addedHeapBytes -= usage.heapBytesOf(key, held.value);
      }
    }
    const reserveShare = usage.reserveShareOf(collection);
    return {
      outcome,
      addedBytes,
      addedHeapBytes,
      freeBytes: capacity.freeBytes('maxBytes', reserveShare),
      freeHeapBytes: capacity.freeBytes('maxHeapBytes', reserveShare),
      isInNewCollection: !replica.dots.hasCollection(collection),
      apply,
    };
  }

  #savedMarker(id: string, key: string): SavedKey {
    const { replica } = this.#context;
    const { now, monotonic } = replica.moment();
    const { deadline } = replica.held(id, key)[0]!;
    return { key, value: undefined, expiresAt: now + Math.ceil(deadline - monotonic) };
  }
}
