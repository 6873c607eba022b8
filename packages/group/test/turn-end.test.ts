import { expect, test } from 'vitest';
import { TurnEnd } from '../src/turn-end.js';

function start() {
  const turns = [];
  return { turns, turnEnd: new TurnEnd({ soon: (run) => turns.push(run) }) };
}

test('later stages run in the same turn, and earlier ones in the next', () => {
  const { turns, turnEnd } = start();
  const ran = [];
  const join = turnEnd.once('joining', () => ran.push('joining'));
  const log = turnEnd.once('log', () => ran.push('log') && join());
  const send = turnEnd.once('calls', () => ran.push('calls') && log());
  send();
  send();
  turns.shift()();
  expect(ran).toEqual(['calls', 'log']);
  turns.shift()();
  expect([ran.at(-1), turns]).toEqual(['joining', []]);
});

test('an action that throws loses no other', () => {
  const { turns, turnEnd } = start();
  let hasRun = false;
  turnEnd.once('calls', () => JSON.parse('{'))();
  turnEnd.once('log', () => {
    hasRun = true;
  })();
  expect(turns.shift()).toThrow(SyntaxError);
  turns.shift()();
  expect(hasRun).toBe(true);
});
