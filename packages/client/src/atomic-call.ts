import { limits } from './limits.js';
import { type CallOptions, checkDuration, type Query, withQuery } from './options.js';

export interface AtomicCallOptions extends CallOptions {
  /** How long a member waits for a majority, in milliseconds. The default is 5000. */
  timeout?: number;
}

export const atomicOptionNames = ['timeout', 'signal'];

/** The parts of a call that waits for a majority of the voters. */
export function atomicCall(path: string, options: AtomicCallOptions, query: Query = {}) {
  const timeout = checkDuration('timeout', options.timeout ?? limits.defaultMajorityWaitMs);
  return { path: withQuery(path, { ...query, timeout }), waitMs: timeout, signal: options.signal };
}
