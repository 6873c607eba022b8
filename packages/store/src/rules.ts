// How the store checks its arguments, for calls outside it that must check theirs alike.

export { checkCacheBytes } from './caches/cache.js';
export { checkSynchronous, synchronous } from './callbacks.js';
export { checkListener, checkOptions, checkTimeout } from './check-options.js';
export { checkDefaultTtl, expiryOf } from './collections/expiry.js';
export { checkName } from './collections/kind.js';
export { differencesBetween } from './collections/option-differences.js';
export { checkPage } from './collections/page.js';
export { checkSchema, validate } from './collections/schema.js';
export { invalidOption, malformed } from './error.js';
export { checkKey, checkRoom } from './limits.js';
