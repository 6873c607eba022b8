import { holdsValue, isCount, MARKER } from '@uncorded/crdt/internal';
import type { Catalogue } from '../collections/catalogue.js';
import type { CollectionContext } from '../collections/context.js';
import { type DocumentSet, type Entry, setKind } from '../collections/document-set.js';
import { collectionId } from '../collections/kind.js';
import { identify } from '../collections/kinds.js';
import { decode } from '../encoding/decode.js';
import { encode } from '../encoding/encode.js';
import { StoreError } from '../error.js';
import { checkKey } from '../limits.js';
import {
  type Cause,
  expiryAfter,
  MAX_LIFETIME_MS,
  markerExpiry,
  type StoredRecord,
} from '../replica/records.js';

/** The state of a plain two-phase set, which has ids and no dots. */
export interface ForeignState {
  readonly adds: ReadonlyMap<string, { readonly doc?: unknown; readonly ts?: unknown }>;
  readonly removals: Iterable<string>;
}

export type BridgeListener = (name: string, event: 'opened' | 'changed' | 'expired') => void;

/**
 * Exchanges the open sets with a program that has plain two-phase sets, in which an entry lives for
 * the set's `ttl` from its `ts`. That program may repeat anything that it ever heard, for ever.
 */
export class Bridge {
  readonly #context: CollectionContext;
  readonly #catalogue: Catalogue;
  /** By peer and expiring set, the removals that came without their add in its last state. */
  readonly #orphans = new WeakMap<object, Map<string, Set<string>>>();

  constructor(context: CollectionContext, catalogue: Catalogue) {
    this.#context = context;
    this.#catalogue = catalogue;
  }

  /** The sets that are open here. Of any other the `ttl` is unknown, so it cannot cross. */
  names(): string[] {
    return this.#catalogue.openNames('set');
  }

  /** The listener runs in the midst of a change, so it must only take note. Returns its end. */
  watch(listener: BridgeListener): () => void {
    const { recordListeners } = this.#context.announcer;
    const { setListeners } = this.#catalogue;
    const opened = (name: string) => listener(name, 'opened');
    const changed = (record: StoredRecord, cause: Cause) => {
      const { kind, name } = identify(record.collection);
      if (kind === 'set') listener(name, cause === 'expiry' ? 'expired' : 'changed');
    };
    setListeners.add(opened);
    recordListeners.add(changed);
    return () => {
      setListeners.delete(opened);
      recordListeners.delete(changed);
    };
  }

  /** An open set's entries, and as bare ids its removals. It may be read over several turns. */
  *export(name: string): Generator<Entry | string, void> {
    const { replica } = this.#context;
    const id = collectionId(setKind, name);
    const ttlMs = this.#ttlOf(name);
    for (const key of [...replica.heldKeys(id)]) {
      const record = replica.visible(id, key);
      if (!record) {
        if (replica.isMarked(id, key)) yield key;
      } else if (ttlMs !== Infinity) {
        const ts = Math.min(record.ts, record.expiresAt - ttlMs);
        yield { id: key, doc: decode(record.value), ts };
      } else if (record.expiresAt === Infinity) {
        // One that expires stays behind: over there it never would, and its echo would revive it.
        yield { id: key, doc: decode(record.value) };
      }
    }
  }

  /**
   * Takes in what is news to an open set. What it cannot take goes to `onSkip`, one by one.
   * `peer` is any object that stands for the sender, and tells its repeats from its news.
   */
  import(
    name: string,
    { adds, removals }: ForeignState,
    onSkip: (why: StoreError) => void,
    peer: object = this,
  ): void {
    this.#context.replica.checkOpen();
    const id = collectionId(setKind, name);
    const ttlMs = this.#ttlOf(name);
    const attempt = (step: () => void) => {
      try {
        step();
      } catch (error) {
        if (!(error instanceof StoreError)) throw error;
        onSkip(error);
      }
    };
    const orphansBySet = this.#orphans.get(peer) ?? new Map<string, Set<string>>();
    const orphans = new Set<string>();
    const { now } = this.#context.replica.moment();
    // Removals go first, so that a removed document never shows.
    for (const key of removals) {
      let ts = adds.get(key)?.ts;
      if (ttlMs !== Infinity && !isCount(ts)) {
        // Its add may live on elsewhere, and was made no later than the first word of its removal.
        if (!orphansBySet.get(name)?.has(key)) ts = now;
        orphans.add(key);
      }
      attempt(() => this.#importRemoval(id, key, ts, ttlMs));
    }
    this.#orphans.set(peer, orphansBySet.set(name, orphans));
    for (const [key, { doc, ts }] of adds) attempt(() => this.#importAdd(id, key, doc, ts, ttlMs));
  }

  #importAdd(collection: string, key: string, doc: unknown, ts: unknown, ttlMs: number): void {
    const { replica, limits } = this.#context;
    if (replica.held(collection, key).length > 0) return;
    const at = replica.moment();
    // With no time of its own it ranks last, as an echo must beside the record that it echoes.
    const addedAt = ttlMs === Infinity ? 0 : ts;
    if (!isCount(addedAt)) {
      throw new StoreError(
        'INVALID_VALUE',
        'An entry of an expiring set has no valid ts. Open the set as expiring on every member.',
      );
    }
    const lifetimeMs = addedAt + ttlMs - at.now;
    if (lifetimeMs <= 0) return;
    checkKey(key, limits);
    const value = encode(doc, limits);
    replica.import({ collection, key, value, ts: addedAt, ...expiryAfter(lifetimeMs, at) }, at);
  }

  #importRemoval(collection: string, key: string, ts: unknown, ttlMs: number): void {
    const { replica, limits } = this.#context;
    const held = replica.held(collection, key);
    if (!held.every(holdsValue)) return;
    const at = replica.moment();
    const remainingMs = isCount(ts) ? ts + ttlMs - at.now : 0;
    // Otherwise each repeat of an old removal would make a new marker.
    if (ttlMs !== Infinity && held.length === 0 && remainingMs <= 0) return;
    checkKey(key, limits);
    const expiry = markerExpiry(held, Math.max(ttlMs, remainingMs), at);
    replica.import({ collection, key, value: MARKER, ts: at.now, ...expiry }, at);
  }

  #ttlOf(name: string): number {
    const { ttl } = this.#catalogue.find<DocumentSet>(name, 'set', () => {
      throw new StoreError('INVALID_OPTION', `Open the set ${JSON.stringify(name)} first.`);
    });
    return ttl > MAX_LIFETIME_MS ? Infinity : Math.ceil(ttl);
  }
}
