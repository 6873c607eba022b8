import { encodeValue } from '@uncorded/store';
import { expect, test } from 'vitest';
import { Machine } from '../src/internal/index.js';
import { readFrame } from '../src/wire/frames.js';

const machine = new Machine([]);
const seats = { index: 1, term: 0, voters: ['a', 'b'], outgoing: [], learners: [] };
const group = { id: 'g', foundedAt: 1, founders: ['a', 'b'] };
const flags = { isReady: true, isClosing: false, hasMajority: true };
const status = (change) => ({
  type: 'status',
  status: {
    voterId: 'a',
    address: '',
    voters: 3,
    ended: [],
    longestLeaseMs: 0,
    ...flags,
    ...change,
  },
});
const snapshot = (change) => ({
  type: 'raft',
  group: 'g',
  message: {
    ...{ type: 'snapshot', from: 'a', to: 'b', term: 1, transfer: 1, sequence: 0 },
    snapshot: { index: 5, term: 1, seats: { ...seats, ...change } },
  },
});

test.each([status({ group }), snapshot({})])('a sound $type frame is taken', (frame) => {
  expect(readFrame(encodeValue(frame), machine)).toEqual(frame);
});

// Each would throw at a later tick, or be saved where no start could load it.
test.each([
  ['a founder twice', status({ group: { ...group, founders: ['a', 'a'] } })],
  [
    'a founding too late to count versions from',
    status({ group: { ...group, foundedAt: 2 ** 50 } }),
  ],
  ['more voters than a group can have', status({ voters: 1000 })],
  ['seats from after their snapshot', snapshot({ index: 6 })],
  ['a voter twice', snapshot({ voters: ['a', 'a'] })],
  ['a voter that is a learner too', snapshot({ learners: ['a'] })],
])('a frame with %s is refused', (_, frame) => {
  expect(() => readFrame(encodeValue(frame), machine)).toThrow('not valid');
});
