import type { Latin1 } from '@uncorded/crdt';
import { codeAt } from '@uncorded/crdt/internal';

/** The native methods behind a `Buffer`'s `write` and `toString`, which add a third to each call. */
interface TextMethods {
  latin1Write(this: Uint8Array, text: string, position: number, length: number): number;
  latin1Slice(this: Uint8Array, from: number, to: number): string;
  utf8Write(this: Uint8Array, text: string, position: number, length: number): number;
  utf8Slice(this: Uint8Array, from: number, to: number): string;
}

const { latin1Write, latin1Slice, utf8Write, utf8Slice } = Buffer.prototype as TextMethods;

export const latin1: Latin1 = {
  write: (text, bytes, position) => void latin1Write.call(bytes, text, position, text.length),
  read: (bytes, from, to) => latin1Slice.call(bytes, from, to),
};

/** Up to here a loop is quicker than a call into Node. */
const MAX_LOOPED_LENGTH = 48;
const MAX_LOOPED_BYTES = 32;
/** What `writeUtf8` gives for text with a lone surrogate, which UTF-8 cannot hold. */
export const ILL_FORMED = -1;

/** Returns how many bytes it wrote. `room` must be enough. */
export function writeUtf8(text: string, bytes: Uint8Array, from: number, room: number): number {
  const { length } = text;
  if (length > MAX_LOOPED_LENGTH) {
    return text.isWellFormed() ? utf8Write.call(bytes, text, from, room) : ILL_FORMED;
  }
  let at = from;
  for (let index = 0; index < length; index++) {
    let code = codeAt(text, index);
    if (code < 0x80) {
      bytes[at++] = code;
      continue;
    }
    if (code < 0x800) {
      bytes[at++] = 0xc0 | (code >> 6);
    } else {
      if (isSurrogate(code)) {
        code = text.codePointAt(index++)!;
        if (code < 0x10000) return ILL_FORMED;
        bytes[at++] = 0xf0 | (code >> 18);
        bytes[at++] = 0x80 | ((code >> 12) & 0x3f);
      } else {
        bytes[at++] = 0xe0 | (code >> 12);
      }
      bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
    }
    bytes[at++] = 0x80 | (code & 0x3f);
  }
  return at - from;
}

const isSurrogate = (code: number) => code >> 11 === 0xd800 >> 11;

/** Lists of each length, so that none is made or resized for a string. */
const codeLists = Array.from({ length: MAX_LOOPED_BYTES + 1 }, (_, length) =>
  Array.from({ length }, () => 0),
);

/** What is not valid reads as U+FFFD. */
export function readUtf8(bytes: Uint8Array, from: number, to: number): string {
  return (
    (to - from <= MAX_LOOPED_BYTES && readShort(bytes, from, to)) || utf8Slice.call(bytes, from, to)
  );
}

/** Only for valid characters of up to three bytes. */
function readShort(bytes: Uint8Array, from: number, to: number): string | undefined {
  let length = 0;
  for (let at = from; at < to; at++) if (!isContinuation(bytes[at]!)) length++;
  const codes = codeLists[length]!;
  for (let at = from, index = 0; at < to; ) {
    let code = bytes[at++]!;
    if (code >= 0x80) {
      if (code < 0xc2 || code >= 0xf0 || at === to || !isContinuation(bytes[at]!)) return undefined;
      const hasThreeBytes = code >= 0xe0;
      code = ((code & 0x1f) << 6) | (bytes[at++]! & 0x3f);
      if (hasThreeBytes) {
        if (at === to || !isContinuation(bytes[at]!)) return undefined;
        code = (code << 6) | (bytes[at++]! & 0x3f);
        if (code < 0x800 || isSurrogate(code)) return undefined;
      }
    }
    codes[index++] = code;
  }
  return length === 1 ? String.fromCharCode(codes[0]!) : String.fromCharCode.apply(null, codes);
}

const isContinuation = (byte: number) => (byte & 0xc0) === 0x80;
