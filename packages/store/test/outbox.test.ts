import { expect, test } from 'vitest';
import { Outbox } from '../src/replication/outbox.js';
import { newReplicationCounters } from '../src/replication/stats.js';

test('a repair lets the event loop turn by the time that its frames took, however small they are', () => {
  let nowMs = 0;
  const nextTurn = [];
  const clock = { monotonic: () => nowMs, soon: (callback) => nextTurn.push(callback) };
  const options = { clock, limits: { maxQueueBytes: 1000 }, counters: newReplicationCounters() };
  const outbox = new Outbox({ send: () => true }, options, { answered() {} });
  function* repair(...costsMs) {
    for (const costMs of costsMs) {
      nowMs += costMs;
      yield Uint8Array.of(0);
    }
  }

  outbox.answer(repair(0.5, 0.5, 1, 5, 0, 0, 0, 0, 0));
  const sentByTurn = [outbox.sentCount];
  while (nextTurn.length > 0) {
    nextTurn.shift()();
    sentByTurn.push(outbox.sentCount);
  }
  expect(sentByTurn).toEqual([3, 4, 8, 9]);
});
