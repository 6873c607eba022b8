export { pack } from './pack.js';
export { boundedUnpack } from './unpack.js';
