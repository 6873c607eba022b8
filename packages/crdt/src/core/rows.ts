import { integerColumn, objectColumn } from './column.js';
import { type Handle, handleOf, lowestBit, offsetOf, pageIdOf } from './handle.js';
import type { Contents, DotRecord, Expiry } from './record.js';
import { NOWHERE, padded, positionOf, type Slab, Slabs } from './slabs.js';

/** Turns text with no character above U+00FF into a byte for each, and back. */
export interface Latin1 {
  write(text: string, bytes: Uint8Array, position: number): void;
  read(bytes: Uint8Array, from: number, to: number): string;
  /** May give another form of a text that cannot lie in a row, which `unpack` then turns back. */
  pack?(text: string): unknown;
  unpack?(packed: unknown): string;
}

/** Where each field of a row lies. Its key and value follow, unless they are attached. */
const TS = 0;
const EXPIRES_AT = 8;
const DEADLINE = 16;
const HANDLE = 24;
/** Each is a length, or `ATTACHED` plus a position among the page's attachments. */
const KEY_FIELD = 28;
const VALUE_FIELD = 30;
/** A position among the page's collections. */
const COLLECTION = 32;
const HEADER_BYTES = 33;

const ATTACHED = 0x8000;
/** Longer text stays a string, which is read without a copy and is never moved. */
const MAX_INLINE_LENGTH = 2048;
const WIDE_CHARACTER = /[\u0100-\uffff]/;

/** Whether a key or a value lies in its row, and so outside the heap. */
export const fitsInRow = (text: string): boolean =>
  text.length <= MAX_INLINE_LENGTH && !WIDE_CHARACTER.test(text);

const inlineLength = (field: number) => (field >= ATTACHED ? 0 : field);
const sizeOf = (keyField: number, valueField: number) =>
  padded(HEADER_BYTES + inlineLength(keyField) + inlineLength(valueField));
const sizeAt = ({ view }: Slab, at: number) =>
  sizeOf(view.getUint16(at + KEY_FIELD), view.getUint16(at + VALUE_FIELD));

/**
 * What the held records contain, as a row of bytes each. With `latin1`, short keys and values lie
 * in the row too, so a million records give the collector next to nothing to trace.
 */
export class Rows<V> {
  /** By page id. Snapshots share these lists, so one is only added to, or else replaced. */
  readonly #collections = objectColumn<readonly string[]>();
  readonly #attachments = objectColumn<unknown[]>();
  readonly #held = integerColumn();
  /** By handle. */
  readonly #addresses = integerColumn();
  readonly #slabs = new Slabs();
  readonly #latin1: Latin1 | undefined;

  constructor(latin1: Latin1 | undefined) {
    this.#latin1 = latin1;
  }

  /** Readies a page that has no rows. */
  reset(pageId: number): void {
    this.#collections.set(pageId, undefined);
    this.#attachments.set(pageId, undefined);
    this.#held.set(pageId, 0);
  }

  /** `collection` equals the record's. It is passed so that equal strings are shared. */
  add(handle: Handle, collection: string, record: DotRecord<V>): void {
    const { key, value } = record;
    const keyField = this.#fieldFor(handle, key);
    const valueField = this.#fieldFor(handle, value);
    const address = this.#slabs.allocate(sizeOf(keyField, valueField));
    const { bytes, view } = this.#slabs.at(address);
    const at = positionOf(address);
    view.setFloat64(at + TS, record.ts);
    view.setFloat64(at + EXPIRES_AT, record.expiresAt);
    view.setFloat64(at + DEADLINE, record.deadline);
    view.setUint32(at + HANDLE, handle);
    view.setUint16(at + KEY_FIELD, keyField);
    view.setUint16(at + VALUE_FIELD, valueField);
    view.setUint8(at + COLLECTION, this.#placeCollection(pageIdOf(handle), collection));
    const valueAt = at + HEADER_BYTES + inlineLength(keyField);
    if (keyField < ATTACHED) this.#latin1!.write(key, bytes, at + HEADER_BYTES);
    if (valueField < ATTACHED) this.#latin1!.write(value as string, bytes, valueAt);
    this.#addresses.set(handle, address);
    this.#flipHeld(handle);
  }

  remove(handle: Handle): void {
    const address = this.#addresses.get(handle);
    const slab = this.#slabs.at(address);
    const at = positionOf(address);
    this.#detach(handle, slab.view.getUint16(at + KEY_FIELD));
    this.#detach(handle, slab.view.getUint16(at + VALUE_FIELD));
    this.#addresses.set(handle, NOWHERE);
    this.#flipHeld(handle);
    this.#slabs.free(address, sizeAt(slab, at));
    const wasteful = this.#slabs.mostWasteful();
    if (wasteful) this.#moveOutOf(wasteful);
  }

  /**
   * Rows that stay as they are now. With `pageIds`, it still tells what every page held, but keeps
   * only the rows of those in memory.
   */
  snapshot(pageIds?: readonly number[]): Rows<V> {
    const snapshot = new Rows<V>(this.#latin1);
    this.#held.shareAll(snapshot.#held);
    this.#collections.shareAll(snapshot.#collections);
    if (pageIds) {
      for (const pageId of pageIds) this.#sharePage(pageId, snapshot);
    } else {
      this.#attachments.shareAll(snapshot.#attachments);
      this.#addresses.shareAll(snapshot.#addresses);
      this.#slabs.shareAll(snapshot.#slabs);
    }
    return snapshot;
  }

  /** A bit for each offset of a page that has a row. */
  held(pageId: number): number {
    return this.#held.get(pageId);
  }

  collection(handle: Handle): string {
    const address = this.#addresses.get(handle);
    const position = this.#slabs.at(address).view.getUint8(positionOf(address) + COLLECTION);
    return this.#collections.get(pageIdOf(handle))![position]!;
  }

  key(handle: Handle): string {
    const address = this.#addresses.get(handle);
    const { bytes, view } = this.#slabs.at(address);
    const at = positionOf(address);
    return this.#read(handle, view.getUint16(at + KEY_FIELD), bytes, at + HEADER_BYTES) as string;
  }

  hasKey(handle: Handle, key: string): boolean {
    const address = this.#addresses.get(handle);
    const { bytes, view } = this.#slabs.at(address);
    const at = positionOf(address);
    const field = view.getUint16(at + KEY_FIELD);
    if (field >= ATTACHED) return this.key(handle) === key;
    if (field !== key.length) return false;
    for (let index = 0; index < field; index++) {
      if (bytes[at + HEADER_BYTES + index] !== key.charCodeAt(index)) return false;
    }
    return true;
  }

  contents(handle: Handle): Contents<V> {
    const address = this.#addresses.get(handle);
    const { bytes, view } = this.#slabs.at(address);
    const at = positionOf(address);
    const valueAt = at + HEADER_BYTES + inlineLength(view.getUint16(at + KEY_FIELD));
    return {
      value: this.#read(handle, view.getUint16(at + VALUE_FIELD), bytes, valueAt) as V,
      ts: view.getFloat64(at + TS),
      expiresAt: view.getFloat64(at + EXPIRES_AT),
      deadline: view.getFloat64(at + DEADLINE),
    };
  }

  expiry(handle: Handle): Expiry {
    const address = this.#addresses.get(handle);
    const { view } = this.#slabs.at(address);
    const at = positionOf(address);
    return {
      expiresAt: view.getFloat64(at + EXPIRES_AT),
      deadline: view.getFloat64(at + DEADLINE),
    };
  }

  #sharePage(pageId: number, snapshot: Rows<V>): void {
    snapshot.#attachments.set(pageId, this.#attachments.get(pageId));
    this.#addresses.shareChunk(handleOf(pageId, 0), snapshot.#addresses);
    for (let bits = this.held(pageId); bits !== 0; bits &= bits - 1) {
      snapshot.#slabs.share(this.#slabs.at(this.#addresses.get(handleOf(pageId, lowestBit(bits)))));
    }
  }

  #flipHeld(handle: Handle): void {
    const pageId = pageIdOf(handle);
    this.#held.set(pageId, this.held(pageId) ^ (1 << offsetOf(handle)));
  }

  #read(handle: Handle, field: number, bytes: Uint8Array, from: number): unknown {
    if (field < ATTACHED) return this.#latin1!.read(bytes, from, from + field);
    const attached = this.#attachments.get(pageIdOf(handle))![field - ATTACHED];
    return typeof attached === 'object' ? (this.#latin1?.unpack?.(attached) ?? attached) : attached;
  }

  /** Attaches a key or a value that cannot lie in the row. */
  #fieldFor(handle: Handle, item: unknown): number {
    const isText = typeof item === 'string';
    if (isText && this.#latin1 && fitsInRow(item)) return item.length;
    const pageId = pageIdOf(handle);
    const attachments = this.#attachments.get(pageId) ?? [];
    this.#attachments.set(pageId, attachments);
    return ATTACHED + attachments.push((isText && this.#latin1?.pack?.(item)) || item) - 1;
  }

  #detach(handle: Handle, field: number): void {
    if (field < ATTACHED) return;
    const pageId = pageIdOf(handle);
    this.#attachments.set(pageId, this.#attachments.get(pageId)!.with(field - ATTACHED, undefined));
  }

  #placeCollection(pageId: number, collection: string): number {
    const collections = this.#collections.get(pageId) ?? [];
    const position = collections.indexOf(collection);
    if (position >= 0) return position;
    this.#collections.set(pageId, collections.concat(collection));
    return collections.length;
  }

  /** A row is live if its handle still leads to it. */
  #moveOutOf(slab: Slab): void {
    for (let at = 0, size = 0; slab.liveBytes > 0; at += size) {
      size = sizeAt(slab, at);
      const handle = slab.view.getUint32(at + HANDLE);
      if (this.#addresses.get(handle) !== slab.addressOf(at)) continue;
      const address = this.#slabs.allocate(size);
      this.#slabs.at(address).bytes.set(slab.bytes.subarray(at, at + size), positionOf(address));
      this.#slabs.free(slab.addressOf(at), size);
      this.#addresses.set(handle, address);
    }
  }
}
