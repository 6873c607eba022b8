import { machine } from '@uncorded/store/internal';
import { expect, test } from 'vitest';
import { defaultLimits as limits } from '../src/limits.js';

const TRACKED_KEY_BYTES = 400;

test('all default budgets fit the heap at once, even during a snapshot', () => {
  // Kept results pass their budget by half, and so does the store when three members write at once.
  const jobsWithEvents = (1.5 + 1 / 8) * limits.maxJobBytes;
  const group = limits.maxAtomicBytes + jobsWithEvents + limits.maxLimiterBytes;
  const presence = 3 * (limits.maxTrackedBytes + limits.maxTrackedKeys * TRACKED_KEY_BYTES);
  const local = 1.5 * limits.maxHeapBytes + limits.maxTopicQueueBytes + presence;
  expect((local + 2 * group) / machine.heapBytes).toBeLessThan(0.83);
});
