// What strings cost on V8's heap.

const WIDE_CHARACTER = /[\u0100-\uffff]/;
/** A shorter part of a string is always a copy. */
const MIN_SLICE_LENGTH = 13;

export const isWide = (text: string): boolean => WIDE_CHARACTER.test(text);

/** One character above U+00FF makes each take two bytes. */
export const textBytes = (text: string): number => text.length * (isWide(text) ? 2 : 1);

/** Decoded text is a slice of its whole value or frame, and would keep that alive. This is not. */
export const copyOf = (text: string): string =>
  text.length < MIN_SLICE_LENGTH ? text : JSON.parse(JSON.stringify(text));

/** Several times quicker, but a narrow slice of wide text stays wide. Decoding makes no such slice. */
export const copyOfDecoded = (text: string): string =>
  text.length < MIN_SLICE_LENGTH ? text : [text[0], text.slice(1)].join('');
