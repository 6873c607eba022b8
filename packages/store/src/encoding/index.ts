// For values that are kept on the heap, as text with a character for each byte.
export { decodeText as decode } from './decode.js';
export { encodeToText as encode } from './encode.js';
export { Reader } from './reader.js';
export { Writer } from './writer.js';
