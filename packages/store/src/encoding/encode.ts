import { types } from 'node:util';
import type { Bytes } from '@uncorded/crdt/internal';
import { synchronous } from '../callbacks.js';
import { maxItemsOf, type StoreLimits } from '../limits.js';
import { Refusal, tooDeep, tooLarge } from './refusal.js';
import * as tags from './tags.js';
import { Writer } from './writer.js';

type ValueLimits = Pick<StoreLimits, 'maxValueBytes' | 'maxDepth'>;
type ToJson = (key: string) => unknown;

/** Items are counted as JSON has them, so that any value can be exported and imported again. */
const ITEMS_IN_A_TAG = 2;

/**
 * Checks, copies and encodes a value in one pass. General MessagePack libraries will not do here:
 * they rename `__proto__`, mend lone surrogates and drop the sign of zero, all without a word.
 */
export const encode = (value: unknown, limits: ValueLimits): Bytes => written(value, limits).lend();

/** With a character for each byte, for a value that is kept on the heap. */
export const encodeToText = (value: unknown, limits: ValueLimits): string =>
  written(value, limits).takeString();

export const encodeToBuffer = (value: unknown, limits: ValueLimits): Buffer =>
  written(value, limits).take();

function written(value: unknown, limits: ValueLimits): Writer {
  // A getter or `toJSON` may itself write to the store, and then gets an encoder of its own.
  const encoder = idleEncoder ?? new Encoder();
  idleEncoder = undefined;
  try {
    return encoder.run(value, limits);
  } finally {
    idleEncoder = encoder;
  }
}

let idleEncoder: Encoder | undefined;

class Encoder {
  readonly #writer = new Writer();
  #limits: ValueLimits = { maxValueBytes: 0, maxDepth: 0 };
  #maxBytes = 0;
  #maxDepth = 0;
  #itemsLeft = 0;

  run(value: unknown, limits: ValueLimits): Writer {
    this.#writer.reclaim();
    this.#limits = limits;
    this.#maxBytes = limits.maxValueBytes;
    this.#maxDepth = limits.maxDepth;
    this.#itemsLeft = maxItemsOf(limits);
    try {
      this.#write(asJson(value, ''), 0);
      return this.#writer;
    } catch (error) {
      this.#writer.reset();
      throw error instanceof Refusal ? error.toError() : error;
    }
  }

  #write(value: unknown, depth: number): void {
    const writer = this.#writer;
    if (typeof value === 'string') this.#writeString(value);
    else if (typeof value === 'number' && Number.isFinite(value)) writer.number(value);
    else if (typeof value === 'boolean') writer.boolean(value);
    else if (value === null) writer.byte(tags.NIL);
    else if (typeof value === 'object') this.#writeObject(value, depth);
    else throw new Refusal(faultOf(value));
    if (writer.length > this.#maxBytes) throw this.#tooManyBytes();
  }

  #writeString(text: string): void {
    if (this.#writer.length + text.length > this.#maxBytes) throw this.#tooManyBytes();
    this.#writer.string(text);
  }

  #writeObject(value: object, depth: number): void {
    if (Array.isArray(value)) this.#writeItems(value, depth);
    else if (isPlain(value)) this.#writeProperties(value as Record<string, unknown>, depth);
    else this.#writeTagged(value);
  }

  #writeTagged(value: object): void {
    if (types.isUint8Array(value)) {
      if (this.#writer.length + value.length > this.#maxBytes) throw this.#tooManyBytes();
      this.#countItems(ITEMS_IN_A_TAG);
      this.#writer.bytes(value);
    } else if (types.isDate(value)) {
      if (Number.isNaN(value.getTime())) throw new Refusal('is an invalid Date');
      this.#countItems(ITEMS_IN_A_TAG);
      this.#writer.date(value.getTime());
    } else {
      throw new Refusal(`is of type ${Object.prototype.toString.call(value).slice(8, -1)}`);
    }
  }

  #writeItems(items: unknown[], depth: number): void {
    const count = items.length;
    let index = 0;
    try {
      this.#countItems(count || 1);
      if (depth >= this.#maxDepth) throw tooDeep(this.#maxDepth);
      this.#writer.arrayHeader(count);
      for (; index < count; index++) this.#write(asJson(items[index], index), depth + 1);
    } catch (error) {
      throw Refusal.within(error, items, index);
    }
  }

  #writeProperties(object: Record<string, unknown>, depth: number): void {
    const writer = this.#writer;
    const start = writer.length;
    let step = '';
    let nameCount = 0;
    let count = 0;
    try {
      if (depth >= this.#maxDepth) throw tooDeep(this.#maxDepth);
      writer.byte(tags.FIXMAP);
      // V8 reads an object's properties far quicker in this loop than by a list of their names.
      for (const name in object) {
        // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 removes this check here, and not `hasOwn`.
        if (!Object.prototype.hasOwnProperty.call(object, name)) continue;
        step = name;
        this.#countItems(2);
        writer.widenMap(start, ++nameCount);
        const value = asJson(object[name], name);
        if (value === undefined) continue;
        this.#writeString(name);
        this.#write(value, depth + 1);
        count++;
      }
      if (nameCount === 0) this.#countItems(1);
    } catch (error) {
      throw Refusal.within(error, object, step);
    }
    writer.recountMap(start, count);
  }

  #countItems(count: number): void {
    this.#itemsLeft -= count;
    if (this.#itemsLeft < 0) throw this.#tooManyItems();
  }

  // Errors are made apart from the checks, which are then small enough for V8 to inline.
  #tooManyBytes(): Refusal {
    return tooLarge(`${this.#maxBytes} bytes`);
  }

  #tooManyItems(): Refusal {
    return tooLarge(`${maxItemsOf(this.#limits)} values and property names`);
  }
}

const faultOf = (value: unknown) =>
  value === undefined || typeof value === 'number' ? `is ${value}` : `is a ${typeof value}`;

function isPlain(value: object): boolean {
  return (
    Object.getPrototypeOf(value) === Object.prototype ||
    // A class instance. A Map, a RegExp and the like have other tags, and would be stored empty.
    Object.prototype.toString.call(value) === '[object Object]'
  );
}

function asJson(value: unknown, key: string | number): unknown {
  if (typeof value !== 'bigint' && (typeof value !== 'object' || value === null)) return value;
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON === 'function' ? converted(value, toJSON as ToJson, key) : value;
}

function converted(value: unknown, toJSON: ToJson, key: string | number): unknown {
  if (types.isDate(value) || types.isUint8Array(value)) return value;
  return synchronous('toJSON', toJSON.call(value, String(key)));
}
