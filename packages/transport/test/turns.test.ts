import { expect, test } from 'vitest';
import { type Clock, Pacer, systemClock } from '../src/index.js';
import { oncePerTurn } from '../src/turns.js';

/** Its time moves only by hand, and it notes each turn that is asked for. */
function notingClock(log: unknown[]) {
  const time = { nowMs: 0 };
  const clock: Clock = {
    ...systemClock,
    monotonic: () => time.nowMs,
    soon(callback) {
      log.push('|');
      systemClock.soon(callback);
    },
  };
  return { clock, time };
}

test('a count of steps cuts work even while the clock stands still', async () => {
  const log: unknown[] = [];
  await new Pacer(notingClock(log).clock, 3).each('abcdefg', (item) => log.push(item));
  expect(log.join('')).toBe('abc|def|g');
});

test('slices by time start at 5 ms, and grow by 1 ms', async () => {
  const log: unknown[] = [];
  const { clock, time } = notingClock(log);
  await new Pacer(clock).each('abcdefghijkl', (item) => {
    time.nowMs++;
    log.push(item);
  });
  expect(log.join('')).toBe('abcde|fghijk|l');
});

test('the calls of one turn share a run, and a call within the run gets another', () => {
  const due: (() => void)[] = [];
  let runs = 0;
  const ask = oncePerTurn({ ...systemClock, soon: (callback) => void due.push(callback) }, () => {
    if (++runs === 1) ask();
  });
  ask();
  ask();
  expect([due.length, runs]).toEqual([1, 0]);
  for (const run of due) run();
  expect(runs).toBe(2);
});
