export { decode } from './decode.js';
export { encode } from './encode.js';
export { Reader } from './reader.js';
export { Writer } from './writer.js';
