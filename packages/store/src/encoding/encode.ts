import { types } from 'node:util';
import type { Bytes } from '@uncorded/crdt/internal';
import { synchronous } from '../callbacks.js';
import { StoreError } from '../error.js';
import { maxItemsOf, type StoreLimits } from '../limits.js';
import * as tags from './tags.js';
import { Writer } from './writer.js';

type ValueLimits = Pick<StoreLimits, 'maxValueBytes' | 'maxDepth'>;
type ToJson = (key: string) => unknown;

const MAX_PATH_LENGTH = 200;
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
  #itemsLeft = 0;
  /** The way down to the value in hand, for errors. */
  readonly #path: (string | number)[] = [];
  readonly #ancestors: object[] = [];

  run(value: unknown, limits: ValueLimits): Writer {
    this.#writer.reclaim();
    this.#limits = limits;
    this.#maxBytes = limits.maxValueBytes;
    this.#itemsLeft = maxItemsOf(limits);
    try {
      this.#write(asJson(value, ''));
      return this.#writer;
    } catch (error) {
      this.#writer.reset();
      this.#path.length = 0;
      this.#ancestors.length = 0;
      throw error;
    }
  }

  #write(value: unknown): void {
    const writer = this.#writer;
    if (typeof value === 'string') this.#writeString(value);
    else if (typeof value === 'number' && Number.isFinite(value)) writer.number(value);
    else if (typeof value === 'boolean') writer.boolean(value);
    else if (value === null) writer.byte(tags.NIL);
    else if (typeof value === 'object') this.#writeObject(value);
    else throw this.#refusal(faultOf(value));
    if (writer.length > this.#maxBytes) throw this.#tooManyBytes();
  }

  #writeString(text: string): void {
    if (this.#writer.length + text.length > this.#maxBytes) throw this.#tooManyBytes();
    this.#writer.string(text);
  }

  #writeObject(value: object): void {
    if (Array.isArray(value)) {
      this.#writeItems(value);
    } else if (isPlain(value)) {
      this.#writeProperties(value as Record<string, unknown>);
    } else if (types.isUint8Array(value)) {
      if (this.#writer.length + value.length > this.#maxBytes) throw this.#tooManyBytes();
      this.#countItems(ITEMS_IN_A_TAG);
      this.#writer.bytes(value);
    } else if (types.isDate(value)) {
      if (Number.isNaN(value.getTime())) throw this.#refusal('is an invalid Date');
      this.#countItems(ITEMS_IN_A_TAG);
      this.#writer.date(value.getTime());
    } else {
      throw this.#refusal(`is of type ${Object.prototype.toString.call(value).slice(8, -1)}`);
    }
  }

  #writeItems(items: unknown[]): void {
    const count = items.length;
    this.#countItems(count || 1);
    const level = this.#enter(items);
    this.#writer.arrayHeader(count);
    for (let index = 0; index < count; index++) {
      this.#path[level] = index;
      this.#write(asJson(items[index], index));
    }
    this.#leave();
  }

  #writeProperties(object: Record<string, unknown>): void {
    const level = this.#enter(object);
    const writer = this.#writer;
    const start = writer.length;
    writer.byte(tags.FIXMAP);
    let nameCount = 0;
    let count = 0;
    // V8 reads an object's properties far quicker in this loop than by a list of their names.
    for (const name in object) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 removes this check here, and not `hasOwn`.
      if (!Object.prototype.hasOwnProperty.call(object, name)) continue;
      this.#countItems(2);
      writer.widenMap(start, ++nameCount);
      const value = asJson(object[name], name);
      if (value === undefined) continue;
      this.#path[level] = name;
      this.#writeString(name);
      this.#write(value);
      count++;
    }
    if (nameCount === 0) this.#countItems(1);
    writer.recountMap(start, count);
    this.#leave();
  }

  #enter(container: object): number {
    this.#ancestors.push(container);
    if (this.#path.length >= this.#limits.maxDepth) throw this.#tooDeep();
    return this.#path.push('') - 1;
  }

  #leave(): void {
    this.#ancestors.pop();
    this.#path.pop();
  }

  #countItems(count: number): void {
    this.#itemsLeft -= count;
    if (this.#itemsLeft < 0) throw this.#tooManyItems();
  }

  // Errors are made apart from the checks, which are then small enough for V8 to inline.
  #tooManyBytes(): StoreError {
    return this.#tooLarge(`${this.#maxBytes} bytes`);
  }

  #tooManyItems(): StoreError {
    return this.#tooLarge(`${maxItemsOf(this.#limits)} values and property names`);
  }

  #tooLarge(limit: string): StoreError {
    return (
      this.#cycle() ??
      new StoreError(
        'VALUE_TOO_LARGE',
        `The value is over the limit of ${limit}. Store less, or raise limits.maxValueBytes on every member.`,
      )
    );
  }

  #tooDeep(): StoreError {
    return (
      this.#cycle() ??
      new StoreError(
        'VALUE_TOO_DEEP',
        `The value is nested more than ${this.#limits.maxDepth} deep. Flatten it, or raise limits.maxDepth.`,
      )
    );
  }

  /** Looked for only once a limit is hit, which every cycle does, so sound values pay nothing. */
  #cycle(): StoreError | undefined {
    const level = this.#ancestors.findIndex((object, at) => this.#ancestors.indexOf(object) < at);
    if (level < 0) return undefined;
    this.#path.length = level;
    return this.#refusal('contains itself');
  }

  #refusal(fault: string): StoreError {
    const path = formatPath(this.#path);
    return new StoreError(
      'INVALID_VALUE',
      `Cannot store this: ${path} ${fault}. A value is JSON data, with Uint8Array and Date allowed.`,
      { path },
    );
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

export function formatPath(steps: readonly PropertyKey[]): string {
  const path = steps.reduce<string>((before, step) => {
    if (typeof step !== 'string') return `${before}[${String(step)}]`;
    const name = step.slice(0, MAX_PATH_LENGTH);
    return /^[A-Za-z_$][\w$]*$/.test(name)
      ? `${before}.${name}`
      : `${before}[${JSON.stringify(name)}]`;
  }, 'value');
  return path.length > MAX_PATH_LENGTH ? `${path.slice(0, MAX_PATH_LENGTH)}…` : path;
}
