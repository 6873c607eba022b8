import { expect, test } from 'vitest';
import { seededDice } from '../../../member/test/simulator/dice.js';
import { findUnexplained } from './linearizability.js';
import { EMPTY, step } from './model.js';

/** In place of a result, it takes 'unknown' or 'failed'. */
const call = (start, end, f, input, result) =>
  typeof result === 'string'
    ? { start, end, f, ...input, outcome: result }
    : { start, end, f, ...input, outcome: 'ok', result };
const set = (start, end, value, version) =>
  call(start, end, 'set', { value }, typeof version === 'string' ? version : { version });
const get = (start, end, value, version) => call(start, end, 'get', {}, { value, version });
const take = (start, end, value) => call(start, end, 'take', {}, { value });
const add = (start, end, count) =>
  call(start, end, 'increment', { value: 1 }, typeof count === 'string' ? count : { count });
const win = (start, end, expected, value, version) =>
  call(start, end, 'compareAndSet', { expected, value }, { won: true, value, version });
const check = (calls) => findUnexplained(calls, EMPTY, step);

test.for(
  Object.entries({
    'a lost write': [set(1, 2, 'a', 1), get(3, 4)],
    'a stale read': [set(1, 2, 'a', 1), set(3, 4, 'b', 2), get(5, 6, 'a', 1)],
    'a read from the future': [set(3, 4, 'a', 1), get(1, 2, 'a', 1)],
    'a read that goes back during a write': [set(1, 9, 'a', 1), get(2, 3, 'a', 1), get(4, 5)],
    'a value that nobody wrote': [get(1, 2, 'a', 1)],
    'two winners of an absent key': [win(1, 3, undefined, 'a', 1), win(2, 4, undefined, 'b', 2)],
    'two winners of one version': [
      set(1, 2, 'a', 1),
      win(3, 5, 'a', 'b', 2),
      win(4, 6, 'a', 'c', 3),
    ],
    'a loser with no winner': [call(1, 2, 'setIfAbsent', { value: 'a' }, { won: false })],
    'a value that is taken twice': [set(1, 2, 'a', 1), take(3, 5, 'a'), take(4, 6, 'a')],
    'a delete of nothing': [call(1, 2, 'delete', {}, { deleted: true })],
    'an increment that counts twice': [add(1, 2, 1), add(3, 4, 3)],
    'an unknown increment that counts twice': [add(1, 2, 'unknown'), add(3, 4, 3)],
    'a failed write that shows': [set(1, 2, 'a', 'failed'), get(3, 4, 'a', 1)],
    'an unknown write that is undone': [set(1, 2, 'a', 'unknown'), get(3, 4, 'a', 1), get(5, 6)],
    'an unknown write that shows too early': [set(3, 4, 'a', 'unknown'), get(1, 2, 'a', 1)],
    'a version that falls': [set(1, 2, 'a', 2), take(3, 4, 'a'), set(5, 6, 'b', 1)],
    'a write that is applied again': [set(1, 2, 'a', 1), get(3, 4, 'a', 2)],
  }),
)('the checker finds %s, and names the call', ([, calls]) => {
  expect(check(calls)).toBe(calls.at(-1));
});

test.for(
  Object.entries({
    'writes that take effect in the other order': [
      set(1, 4, 'a', 2),
      set(2, 5, 'b', 1),
      get(6, 7, 'a', 2),
    ],
    'an unknown write that never shows': [set(1, 2, 'a', 'unknown'), get(3, 4)],
    'an unknown write that shows late': [set(1, 2, 'a', 'unknown'), get(3, 4), get(5, 6, 'a', 1)],
    'some of several unknown increments': [
      add(1, 2, 'unknown'),
      add(1, 2, 'unknown'),
      add(3, 4, 2),
    ],
  }),
)('the checker accepts %s', ([, calls]) => {
  expect(check(calls)).toBeUndefined();
});

test('the checker agrees with a trial of every order, on random histories', () => {
  const hasOrder = (state, left) =>
    left.every(({ outcome }) => outcome !== 'ok') ||
    left.some((it) => {
      const rest = left.filter((other) => other !== it);
      const isTooEarly = rest.some(({ outcome, end }) => outcome === 'ok' && end < it.start);
      const next = !isTooEarly && step(state, it);
      return next && hasOrder(next, rest);
    });
  const verdicts = new Set();
  for (let seed = 1; seed <= 2000; seed++) {
    const { between, chance, pick } = seededDice(seed);
    const calls = Array.from({ length: 6 }, () => {
      const start = between(0, 9);
      const drawn = pick([add, add, take])(start, start + between(0, 5) + 0.5, between(1, 3));
      return chance(0.4) ? { ...drawn, outcome: 'unknown' } : drawn;
    });
    const isLinearizable = hasOrder(EMPTY, calls);
    verdicts.add(isLinearizable);
    expect(check(calls) === undefined, `seed ${seed}`).toBe(isLinearizable);
  }
  expect(verdicts.size).toBe(2);
});
