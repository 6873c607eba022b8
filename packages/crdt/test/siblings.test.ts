import { expect, test } from 'vitest';
import { reachableBytes } from '../../../test/support/memory.js';
import { latin1 } from '../../store/src/encoding/text.js';
import { DotCore } from '../src/index.js';

const KEYS = 50_000;

function heapBytes() {
  reachableBytes();
  return process.memoryUsage().heapUsed;
}

test('siblings take no more of the heap than lone records do', { tags: 'slow' }, () => {
  const core = new DotCore(() => {}, latin1);
  const fixed = { collection: 'c', value: 'v', ts: 1, expiresAt: Infinity, deadline: Infinity };
  const before = heapBytes();
  for (const replica of 'abc') {
    for (let counter = 0; counter < KEYS; counter++) {
      core.add({ ...fixed, replica, counter, key: `${counter}` }, { now: 1, monotonic: 1 });
    }
  }
  expect(heapBytes() - before).toBeLessThan(60 * KEYS);
  core.kill('b', 0, KEYS);
  expect(core.records('c', '7').map(({ replica }) => replica)).toEqual(['c', 'a']);
});
