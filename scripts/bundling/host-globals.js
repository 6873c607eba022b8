// The build puts these in place of the globals of the same names, in our code and in the libraries
// inside it. A test runner's fake timers would drop a live member's timers for good, and jsdom
// lacks some of these or has look-alikes that Node refuses. `Date` is left to the runner.

import { performance as hostPerformance } from 'node:perf_hooks';
import * as timers from 'node:timers';
import { runInThisContext } from 'node:vm';

/** Node's own global object, even for code that runs in a sandbox, as under Jest. */
const host = runInThisContext('globalThis');

export const { clearImmediate, clearInterval, clearTimeout } = timers;
export const { setImmediate, setInterval, setTimeout } = timers;
export const { AbortController, AbortSignal, queueMicrotask, structuredClone } = host;
export const { TextDecoder, TextEncoder, URL, URLSearchParams } = host;
export const performance = hostPerformance;

// classic-level stays outside the build, and does not load without these two.
globalThis.TextDecoder ??= TextDecoder;
globalThis.TextEncoder ??= TextEncoder;

const { nextTick } = host.process;

export { nextTick as 'process.nextTick' };
