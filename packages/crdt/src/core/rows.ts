import { type Handle, handleOf, PAGE_SIZE, pageIdOf } from './handle.js';
import type { Contents, DotRecord } from './record.js';
import * as row from './row.js';

/** Longer text is attached, since a page's text is copied whenever it grows. */
const MAX_INLINE_LENGTH = 512;
/** One of these would make V8 store the whole text at two bytes for each character. */
const WIDE_CHARACTER = /[\u0100-\uffff]/;

/** V8 copies a shorter slice, and a longer one points into its parent. */
const MIN_SLICE_LENGTH = 13;

/**
 * A key or value that was read from a row keeps its page's whole text alive. This gives a copy that
 * does not, for whatever a caller may keep.
 */
export function unshared<T>(item: T): T {
  if (typeof item !== 'string' || item.length < MIN_SLICE_LENGTH) return item;
  return item.length > MAX_INLINE_LENGTH ? item : ([item[0], item.slice(1)].join('') as T);
}

/**
 * What the held records contain. The rows of a page share one string, so a million records leave
 * the collector 31,000 strings to trace, and a handle leads to its row in one step.
 */
export class Rows<V> {
  /** By page id. */
  readonly #texts: string[] = [];
  readonly #collections: (string[] | undefined)[] = [];
  readonly #attachments: (unknown[] | undefined)[] = [];
  /** By handle: where its row starts in the text. */
  #starts = new Uint16Array(PAGE_SIZE);

  /** The page that was last added to. Its text is in parts until it is needed. */
  #growingId = -1;
  #parts: string[] = [];
  #partsLength = 0;

  get pageCount(): number {
    return this.#texts.length;
  }

  /** Makes a page empty. An id that is new must be `pageCount`. */
  reset(pageId: number): void {
    if (pageId === this.#growingId) this.#join();
    this.#texts[pageId] = '';
    this.#collections[pageId] = this.#attachments[pageId] = undefined;
    if (handleOf(pageId, 0) < this.#starts.length) return;
    const starts = new Uint16Array(2 * this.#starts.length);
    starts.set(this.#starts);
    this.#starts = starts;
  }

  /** `collection` equals the record's. It is passed so that equal strings are shared. */
  add(handle: Handle, collection: string, record: DotRecord<V>): void {
    const pageId = pageIdOf(handle);
    if (pageId !== this.#growingId) this.#startGrowing(pageId);
    const { key, value } = record;
    const isKeyInline = key.length <= MAX_INLINE_LENGTH && !WIDE_CHARACTER.test(key);
    const isValueInline = typeof value === 'string' && value.length <= MAX_INLINE_LENGTH;
    const keyField = isKeyInline ? key.length : this.#attach(pageId, key);
    const valueField = isValueInline ? value.length : this.#attach(pageId, value);
    this.#parts.push(row.header(record, this.#place(pageId, collection), keyField, valueField));
    if (isKeyInline) this.#parts.push(key);
    if (isValueInline) this.#parts.push(value);
    this.#starts[handle] = this.#partsLength;
    this.#partsLength += row.lengthOf(keyField, valueField);
  }

  /** The row stays in the text until `keepOnly`. Returns the length that is wasted meanwhile. */
  remove(handle: Handle): number {
    const text = this.#textOf(handle);
    const start = this.#starts[handle]!;
    const keyField = row.keyFieldOf(text, start);
    const valueField = row.valueFieldOf(text, start);
    this.#detach(handle, keyField);
    this.#detach(handle, valueField);
    return row.lengthOf(keyField, valueField);
  }

  textLength(pageId: number): number {
    return pageId === this.#growingId ? this.#partsLength : this.#texts[pageId]!.length;
  }

  /** Rewrites a page's text with these of its rows alone. */
  keepOnly(pageId: number, handles: readonly Handle[]): void {
    const text = this.#textOf(handleOf(pageId, 0));
    let length = 0;
    const kept = handles.map((handle) => {
      const start = this.#starts[handle]!;
      const rowLength = row.lengthOf(row.keyFieldOf(text, start), row.valueFieldOf(text, start));
      this.#starts[handle] = length;
      length += rowLength;
      return text.slice(start, start + rowLength);
    });
    this.#texts[pageId] = kept.join('');
  }

  /** Gives a page as it is now to other rows, and returns its id there. The text is shared. */
  copyTo(other: Rows<V>, pageId: number): number {
    const id = other.pageCount;
    const first = handleOf(pageId, 0);
    other.reset(id);
    other.#texts[id] = this.#textOf(first);
    other.#collections[id] = this.#collections[pageId];
    other.#attachments[id] = this.#attachments[pageId]?.slice();
    for (let offset = 0; offset < PAGE_SIZE; offset++) {
      other.#starts[handleOf(id, offset)] = this.#starts[first + offset]!;
    }
    return id;
  }

  collection(handle: Handle): string {
    const position = row.collectionOf(this.#textOf(handle), this.#starts[handle]!);
    return this.#collections[pageIdOf(handle)]![position]!;
  }

  key(handle: Handle): string {
    const text = this.#textOf(handle);
    const start = this.#starts[handle]!;
    return this.#read(handle, text, row.keyStart(start), row.keyFieldOf(text, start)) as string;
  }

  hasKey(handle: Handle, key: string): boolean {
    const text = this.#textOf(handle);
    const start = this.#starts[handle]!;
    const field = row.keyFieldOf(text, start);
    if (field >= row.ATTACHED) return this.key(handle) === key;
    return field === key.length && text.startsWith(key, row.keyStart(start));
  }

  contents(handle: Handle): Contents<V> {
    const text = this.#textOf(handle);
    const start = this.#starts[handle]!;
    const from = row.valueStart(start, row.keyFieldOf(text, start));
    const value = this.#read(handle, text, from, row.valueFieldOf(text, start)) as V;
    const times = row.timesOf(text, start);
    return { value, ts: times[0]!, expiresAt: times[1]!, deadline: times[2]! };
  }

  #read(handle: Handle, text: string, from: number, field: number): unknown {
    if (field < row.ATTACHED) return text.slice(from, from + field);
    return this.#attachments[pageIdOf(handle)]![field - row.ATTACHED];
  }

  #attach(pageId: number, keyOrValue: unknown): number {
    this.#attachments[pageId] ??= [];
    return row.ATTACHED + this.#attachments[pageId].push(keyOrValue) - 1;
  }

  #detach(handle: Handle, field: number): void {
    if (field >= row.ATTACHED)
      this.#attachments[pageIdOf(handle)]![field - row.ATTACHED] = undefined;
  }

  /** The list is replaced and never changed, so that copies can share it. */
  #place(pageId: number, collection: string): number {
    const collections = this.#collections[pageId] ?? [];
    const position = collections.indexOf(collection);
    if (position >= 0) return position;
    this.#collections[pageId] = collections.concat(collection);
    return collections.length;
  }

  #textOf(handle: Handle): string {
    const pageId = pageIdOf(handle);
    if (pageId === this.#growingId) this.#join();
    return this.#texts[pageId]!;
  }

  #startGrowing(pageId: number): void {
    if (this.#growingId >= 0) this.#join();
    const text = this.#texts[pageId]!;
    this.#growingId = pageId;
    this.#parts.push(text);
    this.#partsLength = text.length;
  }

  /** Not by `+=`, which would leave a rope that keeps every part alive. */
  #join(): void {
    this.#texts[this.#growingId] = this.#parts.join('');
    this.#parts = [];
    this.#growingId = -1;
  }
}
