import { types } from 'node:util';
import { BYTES_TYPE, JSON_TYPE, toTaggedJson, untag } from '@uncorded/api/internal';
import { ClientError } from './errors.js';
import { limits } from './limits.js';

type Fields = Record<string, unknown>;

/** Deeper values, and so all cycles, take the slower way. */
const PLAIN_DEPTH = 32;
const jsonHeaders = { 'content-type': JSON_TYPE };

/** Tagged JSON. Throws `INVALID_VALUE` for whatever `JSON.stringify` would silently change. */
export function encodeValue(root: unknown): string {
  const text = isPlainJson(root, PLAIN_DEPTH) && JSON.stringify(root);
  return text && !text.includes('$uncorded:') ? text : toTaggedJson(checkedCopy(root));
}

/** Whether `JSON.stringify` gives it back as it is, which holds for most values. */
function isPlainJson(value: unknown, depthLeft: number): boolean {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return true;
  if (typeof value !== 'object') return Number.isFinite(value);
  if (depthLeft === 0 || 'toJSON' in value || Symbol.toStringTag in value) return false;
  if (Array.isArray(value)) {
    for (const item of value) if (!isPlainJson(item, depthLeft - 1)) return false;
    return true;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) return false;
  for (const key in value) {
    const field = (value as Fields)[key];
    if (field !== undefined && !isPlainJson(field, depthLeft - 1)) return false;
  }
  return true;
}

function checkedCopy(root: unknown): unknown {
  const path: (string | number)[] = [];
  const ancestors = new Set<object>();

  function refuse(what: string): never {
    const where = path.length === 0 ? 'The value' : `The value at ${JSON.stringify(path)}`;
    const message = `${where} is ${what}. Store JSON data, with Uint8Array and Date if need be.`;
    throw new ClientError('INVALID_VALUE', message, { path: [...path] });
  }

  function check(value: unknown): unknown {
    if (typeof value === 'number' && !Number.isFinite(value)) refuse(`${value}`);
    if (value === undefined) refuse('undefined');
    if (['function', 'symbol', 'bigint'].includes(typeof value)) refuse(`a ${typeof value}`);
    if (typeof value !== 'object' || value === null) return value;
    // Bytes and dates are made anew, since those of another realm fail `instanceof`.
    if (types.isUint8Array(value)) {
      return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    }
    if (types.isDate(value)) {
      if (Number.isNaN(value.getTime())) refuse('an invalid Date');
      return new Date(value.getTime());
    }
    if (ancestors.has(value)) refuse('part of a cycle');
    if (ancestors.size >= limits.maxDepth) {
      const message = `The value is nested more than ${limits.maxDepth} deep. Flatten it.`;
      throw new ClientError('VALUE_TOO_DEEP', message);
    }
    ancestors.add(value);
    const checked = Array.isArray(value)
      ? Array.from(value, (item, index) => checkAt(index, plain(item)))
      : checkObject(value as Fields);
    ancestors.delete(value);
    return checked;
  }

  function checkAt(step: string | number, value: unknown): unknown {
    path.push(step);
    const checked = check(value);
    path.pop();
    return checked;
  }

  function checkObject(fields: Fields): Fields {
    const type = Object.prototype.toString.call(fields).slice('[object '.length, -1);
    if (type !== 'Object') refuse(`of type ${type}`);
    const pairs = Object.entries(fields)
      .map(([key, value]) => [key, plain(value)] as const)
      .filter(([, value]) => value !== undefined);
    return Object.fromEntries(pairs.map(([key, value]) => [key, checkAt(key, value)]));
  }

  return check(plain(root));
}

/** The body of a request that carries a value. */
export function bodyOf(value: unknown) {
  if (!types.isUint8Array(value)) return jsonOf(value);
  // A copy, since the caller may reuse its buffer before this is sent.
  return { headers: { 'content-type': BYTES_TYPE }, body: Buffer.from(value) };
}

export const jsonOf = (value: unknown) => ({ headers: jsonHeaders, body: encodeValue(value) });

/** Honours `toJSON`, except that of bytes and dates. */
function plain(value: unknown): unknown {
  const toJSON = (value as Fields | null | undefined)?.toJSON;
  if (typeof toJSON !== 'function' || types.isUint8Array(value) || types.isDate(value)) {
    return value;
  }
  return toJSON.call(value);
}

export function decodeValue<T>(text: string): T {
  try {
    const value = JSON.parse(text);
    return text.includes('$uncorded:') ? (untag(value) as T) : value;
  } catch {
    // The parser's own message would quote the text, which may hold a stored value.
    throw new ClientError(
      'BAD_ANSWER',
      "The answer is not JSON. Check that the URL is a member's.",
    );
  }
}
