import { types } from 'node:util';
import { ClientError } from './errors.js';
import { limits } from './limits.js';

// Bytes and dates travel as objects with one of these as their only property. A user's object of
// that shape travels with one more `$`.
const bytesTag = '$uncorded:bytes';
const dateTag = '$uncorded:date';
const tagOrEscape = /^\$+uncorded:(?:bytes|date)$/;

type Fields = Record<string, unknown>;

/** Tagged JSON. Throws `INVALID_VALUE` for whatever `JSON.stringify` would change without a word. */
export function encodeValue(root: unknown): string {
  const path: (string | number)[] = [];
  const ancestors = new Set<object>();

  function refuse(what: string): never {
    const where = path.length === 0 ? 'The value' : `The value at ${JSON.stringify(path)}`;
    const message = `${where} is ${what}. Store JSON data, with Uint8Array and Date if need be.`;
    throw new ClientError('INVALID_VALUE', message, { path: [...path] });
  }

  function encode(value: unknown): string {
    if (typeof value === 'number' && !Number.isFinite(value)) refuse(`${value}`);
    if (value === undefined) refuse('undefined');
    if (['function', 'symbol', 'bigint'].includes(typeof value)) refuse(`a ${typeof value}`);
    if (typeof value !== 'object' || value === null) return JSON.stringify(value);
    if (types.isUint8Array(value)) {
      const bytes = Buffer.from(value.buffer, value.byteOffset, value.byteLength);
      return `{"${bytesTag}":"${bytes.toString('base64')}"}`;
    }
    if (types.isDate(value)) {
      if (Number.isNaN(value.getTime())) refuse('an invalid Date');
      return `{"${dateTag}":"${value.toISOString()}"}`;
    }
    if (ancestors.has(value)) refuse('part of a cycle');
    if (ancestors.size >= limits.maxDepth) {
      const message = `The value is nested more than ${limits.maxDepth} deep. Flatten it.`;
      throw new ClientError('VALUE_TOO_DEEP', message);
    }
    ancestors.add(value);
    const text = Array.isArray(value) ? encodeArray(value) : encodeObject(value as Fields);
    ancestors.delete(value);
    return text;
  }

  function encodeAt(step: string | number, value: unknown): string {
    path.push(step);
    const text = encode(value);
    path.pop();
    return text;
  }

  function encodeArray(items: unknown[]): string {
    return `[${Array.from(items, (item, index) => encodeAt(index, plain(item))).join(',')}]`;
  }

  function encodeObject(fields: Fields): string {
    const type = Object.prototype.toString.call(fields).slice('[object '.length, -1);
    if (type !== 'Object') refuse(`of type ${type}`);
    const pairs = Object.entries(fields)
      .map(([key, value]) => [key, plain(value)] as const)
      .filter(([, value]) => value !== undefined);
    const texts = pairs.map(([key, value]) => {
      const name = pairs.length === 1 && tagOrEscape.test(key) ? `$${key}` : key;
      return `${JSON.stringify(name)}:${encodeAt(key, value)}`;
    });
    return `{${texts.join(',')}}`;
  }

  return encode(plain(root));
}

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

function untag(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(untag);
  const fields = value as Fields;
  const keys = Object.keys(fields);
  const [only = ''] = keys;
  if (keys.length === 1 && tagOrEscape.test(only)) {
    if (only === bytesTag) return new Uint8Array(Buffer.from(fields[only] as string, 'base64'));
    if (only === dateTag) return new Date(fields[only] as string);
    return { [only.slice(1)]: untag(fields[only]) };
  }
  for (const key of keys) fields[key] = untag(fields[key]);
  return fields;
}
