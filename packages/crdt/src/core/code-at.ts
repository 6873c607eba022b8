/**
 * For loops over text, with the length read before the loop. V8 has many kinds of string, and where
 * it has met more than four it looks `text.charCodeAt` up for each character, at five times the cost.
 */
export const codeAt = (text: string, index: number): number =>
  String.prototype.charCodeAt.call(text, index);
