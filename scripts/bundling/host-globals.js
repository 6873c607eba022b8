// The build puts these in place of the globals of the same names, in our code and in the libraries
// inside it. A test runner's fake timers would drop a live member's timers for good, and jsdom
// lacks some of these or has look-alikes that Node refuses. `Date` is left to the runner.

import { performance as hostPerformance } from 'node:perf_hooks';
import * as timers from 'node:timers';
import { runInThisContext } from 'node:vm';

/** Node's own global object, even for code that runs in a sandbox, as under Jest. */
const host = runInThisContext('globalThis');

// No destructuring: the build turns that into an assignment which Turbopack overlooks, and a
// Next.js application then imports `undefined`.
export const clearImmediate = timers.clearImmediate;
export const clearInterval = timers.clearInterval;
export const clearTimeout = timers.clearTimeout;
export const setImmediate = timers.setImmediate;
export const setInterval = timers.setInterval;
export const setTimeout = timers.setTimeout;
export const AbortController = host.AbortController;
export const AbortSignal = host.AbortSignal;
export const queueMicrotask = host.queueMicrotask;
export const structuredClone = host.structuredClone;
export const TextDecoder = host.TextDecoder;
export const TextEncoder = host.TextEncoder;
export const URL = host.URL;
export const URLSearchParams = host.URLSearchParams;
export const performance = hostPerformance;

// classic-level stays outside the build, and does not load without these two.
globalThis.TextDecoder ??= TextDecoder;
globalThis.TextEncoder ??= TextEncoder;

const nextTick = host.process.nextTick;

export { nextTick as 'process.nextTick' };
