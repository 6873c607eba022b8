import { isArrayBuffer, isBoxedPrimitive, isDate } from 'node:util/types';
import { decodeValue, encodeValue } from '@uncorded/store';

export const encodePayload = (payload: unknown): Uint8Array => encodeValue(toValue(payload));

export const decodePayload = (bytes: Uint8Array): unknown => withBuffers(decodeValue(bytes));

/** socket.io takes any binary data, and lets JSON drop what it cannot hold. A value is stricter. */
function toValue(data: unknown): unknown {
  if (typeof data === 'number') return Number.isFinite(data) ? data : null;
  if (typeof data === 'function' || typeof data === 'symbol') return undefined;
  if (typeof data !== 'object' || data === null) return data;
  if (ArrayBuffer.isView(data))
    return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  if (isArrayBuffer(data)) return new Uint8Array(data);
  if (isDate(data)) return Number.isNaN(data.getTime()) ? null : data;
  if (Array.isArray(data)) return Array.from(data, (item) => toValue(item) ?? null);
  if ('toJSON' in data && typeof data.toJSON === 'function') return toValue(data.toJSON());
  if (isBoxedPrimitive(data)) return toValue(data.valueOf());
  return Object.fromEntries(Object.entries(data).map(([name, item]) => [name, toValue(item)]));
}

/** Listeners on a socket.io server expect binary data as a `Buffer`. */
function withBuffers(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (ArrayBuffer.isView(value))
    return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  const parent = value as Record<string, unknown>;
  for (const name of Object.keys(parent)) parent[name] = withBuffers(parent[name]);
  return value;
}
