export { join, leave, members, status } from './cluster.js';
export { get, list, watch } from './reads.js';
export { add, remove as delete, set, take } from './writes.js';
