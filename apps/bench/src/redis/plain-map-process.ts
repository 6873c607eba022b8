// What a store's work costs with nothing but a `Map` of JSON: no network, no times, no checks.

import { serveCalls } from '../harness/remote.js';
import { msOf, perSecond } from '../harness/timing.js';
import { documentFor, newKey, sampleOf } from '../harness/workload.js';

const KEY_BYTES = newKey().length;
const ENTRY_BYTES = KEY_BYTES + JSON.stringify(documentFor(0)).length;

const map = new Map<string, string>();

const calls = {
  /** The time that it takes to store entries whose bytes are in memory already. */
  fill(count: number) {
    const bytes = Buffer.alloc(count * ENTRY_BYTES);
    for (let index = 0; index < count; index++) {
      bytes.write(newKey() + JSON.stringify(documentFor(index)), index * ENTRY_BYTES);
    }
    const text = (from: number, to: number) => bytes.toString('latin1', from, to);
    return msOf(() => {
      for (let at = 0; at < bytes.length; at += ENTRY_BYTES) {
        map.set(text(at, at + KEY_BYTES), text(at + KEY_BYTES, at + ENTRY_BYTES));
      }
    });
  },
  /** Reads a second, each of which makes a copy. The keys are strings of the caller's own. */
  read(count: number) {
    const keys = Array.from(map.keys(), (key) => Buffer.from(key, 'latin1').toString('latin1'));
    const picked = sampleOf(keys, count);
    return perSecond(count, () => {
      for (const key of picked) JSON.parse(map.get(key)!);
    });
  },
};

export type PlainMapCalls = typeof calls;

serveCalls(calls);
