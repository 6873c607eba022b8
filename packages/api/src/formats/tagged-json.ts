import { isDate, isUint8Array } from 'node:util/types';
import { withCode } from '@uncorded/error';
import { parseTime } from './time.js';

/**
 * JSON with bytes and dates in it.
 *
 * A tag is an object whose only property is `$uncorded:bytes` or `$uncorded:date`. A user's object
 * of that very shape travels with one more `$`, as does one that already has several, so the
 * mapping is one to one and leaves all other JSON alone.
 */
const bytesTag = '$uncorded:bytes';
const dateTag = '$uncorded:date';
const tagOrEscape = /^\$+uncorded:(?:bytes|date)$/;

type Fields = Record<string, unknown>;

export function toTaggedJson(value: unknown): string {
  return JSON.stringify(tag(value));
}

/** Copies only the parts that change: most values have none, and a watcher's are shared. */
function tag(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return tagItems(value);
  const isPlain = Object.getPrototypeOf(value) === Object.prototype;
  if (!isPlain && isDate(value)) return { [dateTag]: value.toISOString() };
  if (!isPlain && isUint8Array(value)) {
    const bytes = Buffer.from(value.buffer, value.byteOffset, value.byteLength);
    return { [bytesTag]: bytes.toString('base64') };
  }

  const fields = value as Fields;
  const keys = Object.keys(fields);
  if (isTagShaped(keys)) return { [`$${keys[0]}`]: tag(fields[keys[0]]) };
  let copy: Fields | undefined;
  for (const key of keys) {
    const field = fields[key];
    const tagged = tag(field);
    if (tagged === field) continue;
    // The spread makes `__proto__` an own property of the copy, so that assigning to it is safe.
    copy ??= { ...fields };
    copy[key] = tagged;
  }
  return copy ?? fields;
}

function tagItems(items: unknown[]): unknown[] {
  let copy: unknown[] | undefined;
  for (let index = 0; index < items.length; index++) {
    const tagged = tag(items[index]);
    if (tagged === items[index]) continue;
    copy ??= [...items];
    copy[index] = tagged;
  }
  return copy ?? items;
}

/** Other JSON needs no `untag`. An escape can spell a tag's name too. */
export const mayHaveTags = (text: string) => text.includes('$uncorded:') || text.includes('\\u');

/** Undoes the tags in what `JSON.parse` returned, in place. The caller has bounded its depth. */
export function untag(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) value[index] = untag(value[index]);
    return value;
  }

  const fields = value as Fields;
  const keys = Object.keys(fields);
  if (isTagShaped(keys)) {
    const [key] = keys;
    if (key === bytesTag) return readBytes(fields[key]);
    if (key === dateTag) return readDate(fields[key]);
    return { [key.slice(1)]: untag(fields[key]) };
  }
  for (const key of keys) fields[key] = untag(fields[key]);
  return fields;
}

function isTagShaped(keys: string[]): keys is [string] {
  return keys.length === 1 && tagOrEscape.test(keys[0]!);
}

function readBytes(text: unknown): Uint8Array {
  if (typeof text === 'string') {
    const bytes = Buffer.from(text, 'base64');
    // Node skips what it cannot decode, so only the way back shows that nothing was lost.
    if (bytes.toString('base64') === text) return new Uint8Array(bytes);
  }
  throw invalidTag(bytesTag, 'padded base64, such as "aGk="');
}

function readDate(text: unknown): Date {
  const time = typeof text === 'string' ? parseTime(text) : undefined;
  if (time !== undefined) return new Date(time);
  throw invalidTag(dateTag, 'a time with its zone, such as "2030-01-31T12:00:00Z"');
}

function invalidTag(name: string, expected: string): Error {
  const message = `"${name}" must hold ${expected}. For a property of that name, send "$${name}".`;
  return withCode(new Error(message), 'INVALID_VALUE');
}
