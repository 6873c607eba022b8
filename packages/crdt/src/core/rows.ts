import { Bytes, type Key, type Latin1, memoryOf } from './bytes.js';
import { rawKeyOf, textOfKey } from './bytes-record.js';
import { codeAt } from './code-at.js';
import { integerColumn, objectColumn } from './column.js';
import { type Handle, handleOf, lowestBit, offsetOf, pageIdOf } from './handle.js';
import type { Contents, DotRecord, Expiry } from './record.js';
import { NOWHERE, padded, positionOf, type Slab, Slabs } from './slabs.js';

/** Where each field of a row lies. Its key and value follow, unless they are attached. */
const TS = 0;
const EXPIRES_AT = 8;
const DEADLINE = 16;
const HANDLE = 24;
/** Each is a length in bytes with perhaps a flag, or `ATTACHED` plus a position among the page's attachments. */
const KEY_FIELD = 28;
const VALUE_FIELD = 30;
/** A position among the page's collections. */
const COLLECTION = 32;
const HEADER_BYTES = 33;

const ATTACHED = 0x8000;
/** The flag of a key with two bytes for each character, and that of a value that is `Bytes`. */
const IS_WIDE = 0x4000;
const IS_BYTES = 0x4000;
/** A longer value gets memory of its own, and is never moved. Longer text stays a string. */
const MAX_INLINE_BYTES = 0x3fff;
const WIDE_CHARACTER = /[\u0100-\uffff]/;

const isWide = (key: Key) => typeof key === 'string' && WIDE_CHARACTER.test(key);

/** Whether a key lies in its row, and so outside the heap. */
export const isInlineKey = (key: Key): boolean =>
  2 * key.length <= MAX_INLINE_BYTES || (key.length <= MAX_INLINE_BYTES && !isWide(key));
export const isInlineValue = (value: Bytes | string): boolean => value.length <= MAX_INLINE_BYTES;

const inlineLength = (field: number) => (field >= ATTACHED ? 0 : field & MAX_INLINE_BYTES);
const sizeOf = (keyField: number, valueField: number) =>
  padded(HEADER_BYTES + inlineLength(keyField) + inlineLength(valueField));
const sizeAt = ({ view }: Slab, at: number) =>
  sizeOf(view.getUint16(at + KEY_FIELD), view.getUint16(at + VALUE_FIELD));

/**
 * What the held records contain, as a row of bytes each. With `latin1`, keys and values lie in the
 * row too unless they are long, so a million records give the collector next to nothing to trace.
 */
export class Rows<V> {
  /** By page id. Snapshots share these lists, so one is only added to, or else replaced. */
  readonly #collections = objectColumn<readonly string[]>();
  readonly #attachments = objectColumn<unknown[]>();
  readonly #held = integerColumn();
  /** By handle. */
  readonly #addresses = integerColumn();
  readonly #slabs = new Slabs();
  readonly latin1: Latin1 | undefined;

  constructor(latin1: Latin1 | undefined) {
    this.latin1 = latin1;
  }

  /** Readies a page that has no rows. */
  reset(pageId: number): void {
    this.#collections.set(pageId, undefined);
    this.#attachments.set(pageId, undefined);
    this.#held.set(pageId, 0);
  }

  /**
   * A key or a value that is `Bytes` moves here. `collection` equals the record's, and is passed so
   * that equal strings are shared.
   */
  add(handle: Handle, collection: string, record: DotRecord<V>): void {
    const key = rawKeyOf(record);
    const { value } = record;
    const keyField = this.#keyField(handle, key);
    const valueField = this.#valueField(handle, value);
    const address = this.#slabs.allocate(sizeOf(keyField, valueField));
    const slab = this.#slabs.at(address);
    const { view } = slab;
    const at = positionOf(address);
    view.setFloat64(at + TS, record.ts);
    view.setFloat64(at + EXPIRES_AT, record.expiresAt);
    view.setFloat64(at + DEADLINE, record.deadline);
    view.setUint32(at + HANDLE, handle);
    view.setUint16(at + KEY_FIELD, keyField);
    view.setUint16(at + VALUE_FIELD, valueField);
    view.setUint8(at + COLLECTION, this.#placeCollection(pageIdOf(handle), collection));
    const valueAt = at + HEADER_BYTES + inlineLength(keyField);
    if (keyField < IS_WIDE) this.#write(key, slab, at + HEADER_BYTES);
    else if (keyField < ATTACHED) writeWide(key as string, view, at + HEADER_BYTES);
    if (valueField < ATTACHED) this.#write(value as string | Bytes, slab, valueAt);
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
    const snapshot = new Rows<V>(this.latin1);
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
    return textOfKey(this.rawKey(handle), this.latin1);
  }

  rawKey(handle: Handle): Key {
    const address = this.#addresses.get(handle);
    const slab = this.#slabs.at(address);
    const at = positionOf(address);
    const field = slab.view.getUint16(at + KEY_FIELD);
    if (field < IS_WIDE) return new Bytes(slab, at + HEADER_BYTES, field);
    if (field < ATTACHED) return readWide(slab.view, at + HEADER_BYTES, (field - IS_WIDE) / 2);
    return this.#attached(handle, field) as string;
  }

  hasKey(handle: Handle, key: Key): boolean {
    const address = this.#addresses.get(handle);
    const slab = this.#slabs.at(address);
    const at = positionOf(address);
    const field = slab.view.getUint16(at + KEY_FIELD);
    if (field >= IS_WIDE) return this.rawKey(handle) === textOfKey(key, this.latin1);
    if (field !== key.length) return false;
    if (typeof key !== 'string') return key.liesAt(slab, at + HEADER_BYTES);
    const { array } = slab;
    for (let index = 0; index < field; index++) {
      if (array[at + HEADER_BYTES + index] !== codeAt(key, index)) return false;
    }
    return true;
  }

  contents(handle: Handle): Contents<V> {
    const address = this.#addresses.get(handle);
    const slab = this.#slabs.at(address);
    const { view } = slab;
    const at = positionOf(address);
    const valueAt = at + HEADER_BYTES + inlineLength(view.getUint16(at + KEY_FIELD));
    return {
      value: this.#readValue(handle, view.getUint16(at + VALUE_FIELD), slab, valueAt) as V,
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

  #readValue(handle: Handle, field: number, slab: Slab, from: number): unknown {
    if (field >= ATTACHED) return this.#attached(handle, field);
    if (field >= IS_BYTES) return new Bytes(slab, from, field - IS_BYTES);
    return this.latin1!.read(slab.array, from, from + field);
  }

  #write(item: string | Bytes, slab: Slab, position: number): void {
    if (typeof item === 'string') this.latin1!.write(item, slab.array, position);
    else item.moveTo(slab, position);
  }

  #keyField(handle: Handle, key: Key): number {
    if (!this.latin1 || !isInlineKey(key)) return this.#attach(handle, textOfKey(key, this.latin1));
    return isWide(key) ? IS_WIDE + 2 * key.length : key.length;
  }

  #valueField(handle: Handle, value: unknown): number {
    if (value instanceof Bytes) {
      if (isInlineValue(value)) return IS_BYTES + value.length;
      value.moveTo(memoryOf(new Uint8Array(value.length)), 0);
    } else if (typeof value === 'string' && this.latin1 && isInlineValue(value) && !isWide(value)) {
      return value.length;
    }
    return this.#attach(handle, value);
  }

  #attached(handle: Handle, field: number): unknown {
    return this.#attachments.get(pageIdOf(handle))![field - ATTACHED];
  }

  /** For a key or a value that cannot lie in the row. Returns its field. */
  #attach(handle: Handle, item: unknown): number {
    const pageId = pageIdOf(handle);
    const attachments = this.#attachments.get(pageId) ?? [];
    this.#attachments.set(pageId, attachments);
    return ATTACHED + attachments.push(item) - 1;
  }

  #detach(handle: Handle, field: number): void {
    if (field < ATTACHED) return;
    const pageId = pageIdOf(handle);
    this.#attachments.set(pageId, this.#attachments.get(pageId)!.with(field - ATTACHED, undefined));
  }

  #placeCollection(pageId: number, collection: string): number {
    const collections = this.#collections.get(pageId) ?? [];
    const position = collections[0] === collection ? 0 : collections.indexOf(collection);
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
      new Bytes(slab, at, size).copyTo(this.#slabs.at(address), positionOf(address));
      this.#slabs.free(slab.addressOf(at), size);
      this.#addresses.set(handle, address);
    }
  }
}

function writeWide(text: string, view: DataView, position: number): void {
  const { length } = text;
  for (let at = 0; at < length; at++) view.setUint16(position + 2 * at, codeAt(text, at));
}

function readWide(view: DataView, position: number, length: number): string {
  const codes = new Array<number>(length);
  for (let index = 0; index < length; index++) codes[index] = view.getUint16(position + 2 * index);
  return String.fromCharCode.apply(null, codes);
}
