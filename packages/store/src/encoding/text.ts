import type { Latin1 } from '@uncorded/crdt';

/** The native methods behind a `Buffer`'s `write` and `toString`, which add a third to each call. */
interface TextMethods {
  latin1Write(this: Uint8Array, text: string, position: number, length: number): number;
  latin1Slice(this: Uint8Array, from: number, to: number): string;
  utf8Slice(this: Uint8Array, from: number, to: number): string;
}

const { latin1Write, latin1Slice, utf8Slice } = Buffer.prototype as TextMethods;

export const latin1: Latin1 = {
  write: (text, bytes, position) => void latin1Write.call(bytes, text, position, text.length),
  read: (bytes, from, to) => latin1Slice.call(bytes, from, to),
};

export const readUtf8 = (bytes: Uint8Array, from: number, to: number): string =>
  utf8Slice.call(bytes, from, to);
