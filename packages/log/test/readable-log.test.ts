import { expect, test } from 'vitest';
import { readableLine } from '../src/readable-log.js';

const time = new Date(2030, 0, 1, 9, 5, 7).getTime();
const lineOf = (fields) => readableLine(JSON.stringify({ time, level: 40, ...fields }), false);

test('a line has the time, the level, the message and the fields', () => {
  expect(lineOf({ msg: 'refused', address: '127.0.0.1:1', why: 'no room', ids: [1] })).toBe(
    '09:05:07 WARN  refused address=127.0.0.1:1 why="no room" ids=[1]\n',
  );
});

test("users' text can neither command the terminal nor forge a line", () => {
  const text = '\x1b[2J\x9b\r\n09:05:07 INFO  forged';
  const line = lineOf({ msg: text, [text]: text, deep: { text }, err: { stack: text } });
  expect(line).toMatch(/^[ -~]+\n( {4}[ -~]+\n){2}$/);
});
