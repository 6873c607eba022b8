export * as heap from '../heap.js';
export { defaultLimits, maxItemsOf } from '../limits.js';
export { machine } from '../machine.js';
