import { ceilings } from '../limits.js';
import { decode } from './decode.js';
import { encode } from './encode.js';
import { Reader } from './reader.js';

/** A value as MessagePack, exactly as the store would keep it. */
export function encodeValue(value: unknown): Uint8Array {
  return Buffer.from(encode(value, ceilings), 'latin1');
}

/** Safe on bytes that are not trusted: they are checked whole first, else `MALFORMED_FRAME`. */
export function decodeValue(bytes: Uint8Array): unknown {
  const reader = new Reader(bytes);
  const encoded = reader.encoded();
  reader.expectEnd();
  return decode(encoded);
}
