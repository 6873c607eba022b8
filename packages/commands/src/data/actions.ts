export { invalidate } from './caches.js';
export { join, leave, members, status } from './cluster.js';
export { consume, refund, reset } from './limiters.js';
export { presence } from './presence.js';
export { discardSetAside as 'discard-set-aside', leases, recover, sync } from './quorum.js';
export { get, list, watch } from './reads.js';
export { publish, subscribe } from './topics.js';
export { add, increment, remove as delete, set, take, touch } from './writes.js';
