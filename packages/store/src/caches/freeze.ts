import { textBytes } from '../heap.js';

const OBJECT_BYTES = 56;
const SLOT_BYTES = 16;
const STRING_BYTES = 32;
const DATE_BYTES = 320;

function refuse(): never {
  throw new TypeError('This Date is part of a cached value, which is shared. Copy it first.');
}

/** `Object.freeze` does not stop a date's setters. */
const REFUSING_SETTERS = Object.fromEntries(
  Object.getOwnPropertyNames(Date.prototype)
    .filter((name) => name.startsWith('set'))
    .map((name) => [name, { value: refuse }]),
);

/**
 * Freezes a decoded value throughout, and gives about the memory that it takes. That is `Infinity`
 * if it holds bytes: those cannot be frozen, so the value cannot be shared.
 */
export function freeze(value: unknown): number {
  if (typeof value === 'string') return STRING_BYTES + textBytes(value);
  if (typeof value !== 'object' || value === null) return 0;
  if (value instanceof Uint8Array) return Infinity;
  if (value instanceof Date) {
    Object.freeze(Object.defineProperties(value, REFUSING_SETTERS));
    return DATE_BYTES;
  }
  let bytes = OBJECT_BYTES;
  for (const item of Array.isArray(value) ? value : Object.values(value))
    bytes += SLOT_BYTES + freeze(item);
  Object.freeze(value);
  return bytes;
}
