import { ceilings } from '../limits.js';
import { decode } from './decode.js';
import { encodeToBuffer } from './encode.js';
import { Reader } from './reader.js';

/** A value as MessagePack, exactly as the store would keep it. */
export function encodeValue(value: unknown): Uint8Array {
  return encodeToBuffer(value, ceilings);
}

/** Safe on bytes that are not trusted: they are checked whole first, else `MALFORMED_FRAME`. */
export function decodeValue(bytes: Uint8Array): unknown {
  const reader = new Reader(bytes);
  const encoded = reader.value();
  reader.expectEnd();
  return decode(encoded);
}
