import { holdsValue, MARKER, type Moment } from '@uncorded/crdt';
import { decode } from '../encoding/decode.js';
import { encode } from '../encoding/encode.js';
import { checkKey } from '../limits.js';
import { bytesOf } from '../replica/capacity.js';
import { type CollectionKind, collectionId, nameOf } from '../replica/collection-id.js';
import type { Catalogue } from './catalogue.js';
import type { CollectionContext } from './collection.js';
import { expiryAfter, expiryOf } from './expiry.js';

/** A key of a map, an entry of a set, or an id that a set has removed. */
export interface BackupItem {
  kind: CollectionKind;
  name: string;
  key: string;
  /** `undefined` for a removed id. */
  value: unknown;
  /** A wall time, or `Infinity`. */
  expiresAt: number;
  /** The time of the add, for an entry that expires. */
  ts?: number;
}

/** The first two are writes. `barred` is an entry whose id was removed here. */
export type RestoreOutcome = 'written' | 'removed' | 'present' | 'differs' | 'barred' | 'expired';

export interface RestoreStep {
  /** What `apply` would do now, and how much it would add to the `bytes` of `stats()`. */
  readonly outcome: RestoreOutcome;
  readonly addedBytes: number;
  apply(): RestoreOutcome;
}

/** Takes data out of a store with no trace of its replicas, and puts it into any other. */
export class Backup {
  readonly #context: CollectionContext;
  readonly #catalogue: Catalogue;

  constructor(context: CollectionContext, catalogue: Catalogue) {
    this.#context = context;
    this.#catalogue = catalogue;
  }

  /** The keys that are here at the start, each as it is when its turn comes. */
  *items(kind: CollectionKind, name: string): Generator<BackupItem, void> {
    const { replica } = this.#context;
    const id = collectionId(kind, name);
    for (const key of [...replica.core.keys(id)]) {
      const record = replica.visible(id, key);
      if (record) {
        const { expiresAt } = record;
        const ts = kind === 'set' && expiresAt !== Infinity ? record.ts : undefined;
        yield { kind, name, key, value: decode(record.value), expiresAt, ts };
        continue;
      }
      const [marker] = replica.core.records(id, key);
      if (marker?.value !== MARKER) continue;
      const { now, monotonic } = replica.moment();
      const expiresAt = now + Math.ceil(marker.deadline - monotonic);
      yield { kind, name, key, value: undefined, expiresAt };
    }
  }

  /** What `maxBytes` and `maxCollections` are held against. */
  usage(): { bytes: number; names: Set<string> } {
    const { core, capacity } = this.#context.replica;
    return { bytes: capacity.usedBytes, names: new Set(core.collections().map(nameOf)) };
  }

  /**
   * Throws if the item's name, key or value is refused, and changes nothing before `apply`.
   * What is here wins, except against a removal, and in a map with `overwrite`.
   */
  prepare(item: BackupItem, { overwrite = false } = {}): RestoreStep {
    const { replica, limits } = this.#context;
    const { kind, name, key } = item;
    const id = collectionId(kind, name);
    this.#catalogue.find(name, kind, () => item);
    checkKey(key, limits);
    const isRemoval = kind === 'set' && item.value === undefined;
    const value = isRemoval ? MARKER : encode(item.value, limits);

    const judge = (at: Moment): RestoreOutcome => {
      if (item.expiresAt <= at.now) return 'expired';
      // In a set a hidden entry counts too: it still shows on a member with a better clock.
      const held = kind === 'set' ? replica.core.records(id, key)[0] : replica.visible(id, key);
      if (value === MARKER) return held?.value === MARKER ? 'present' : 'removed';
      if (!held) return 'written';
      if (held.value === MARKER) return 'barred';
      if (held.value === value) return 'present';
      return overwrite && kind === 'map' ? 'written' : 'differs';
    };
    const apply = (): RestoreOutcome => {
      replica.checkOpen();
      const at = replica.moment();
      const outcome = judge(at);
      if (outcome === 'written') this.#write(id, item, value as string, at);
      if (outcome === 'removed') this.#mark(id, item, at);
      return outcome;
    };

    const outcome = judge(replica.moment());
    let addedBytes = 0;
    if (outcome === 'written' || outcome === 'removed') {
      addedBytes = bytesOf(key, value === MARKER ? '' : value);
      for (const held of replica.core.records(id, key).filter(holdsValue)) {
        addedBytes -= bytesOf(key, held.value);
      }
    }
    return { outcome, addedBytes, apply };
  }

  #write(id: string, { key, expiresAt, ts }: BackupItem, value: string, at: Moment): void {
    const madeAt = ts !== undefined && ts < at.now ? { ...at, now: ts } : at;
    const expiry = expiryOf({ expiresAt }, Infinity, at)!;
    this.#context.replica.write(id, key, value, expiry, at, madeAt);
  }

  #mark(id: string, { key, expiresAt }: BackupItem, at: Moment): void {
    const { replica } = this.#context;
    const heldForMs = replica.core.records(id, key).map(({ deadline }) => deadline - at.monotonic);
    const { deadline } = expiryAfter(Math.max(expiresAt - at.now, ...heldForMs), at);
    replica.removalsAsked++;
    replica.write(id, key, MARKER, { expiresAt: Infinity, deadline }, at);
  }
}
