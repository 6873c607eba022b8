import { Bytes, memoryOf } from '@uncorded/crdt/internal';
import { latin1 } from './text.js';

export const NO_BYTES = Bytes.of(Buffer.alloc(0));

/** A character for each byte. */
export const textOf = ({ array, start, end }: Bytes): string => latin1.read(array, start, end);

export const bytesOfText = (text: string): Bytes => Bytes.of(Buffer.from(text, 'latin1'));

/** `prefix` has a character for each byte. `rest` moves too, which frees the encoder. */
export function withPrefix(prefix: string, rest: Bytes): Bytes {
  const joined = Bytes.of(Buffer.allocUnsafe(prefix.length + rest.length));
  latin1.write(prefix, joined.array, 0);
  rest.moveTo(joined, prefix.length);
  return joined;
}

export const moveToOwnMemory = (bytes: Bytes): Bytes =>
  bytes.moveTo(memoryOf(Buffer.allocUnsafe(bytes.length)), 0);
