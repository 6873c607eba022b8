export { Backoff } from '../backoff.js';
export { canonicalIp, hostOf, inRanges, isLoopback } from '../hosts.js';
export { SuspendAwareClock } from '../suspend-aware-clock.js';
export { nextTurn, oncePerTurn, sleep } from '../turns.js';
