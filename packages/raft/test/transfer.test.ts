import { expect, test } from 'vitest';
import { Group, only } from './group.js';

test('a transfer brings the successor up to date, and skips the pre-vote', () => {
  const group = Group.led('abc');
  group.cutOff('b');
  group.propose('a', 'x');
  group.heal();
  expect(group.a.transferTo('b')).toBe(true);
  expect(group.a.propose('y')).toBeUndefined();
  expect(only(/t1 append|now|vote| is /, group.tick('a'))).toMatchInlineSnapshot(`
    "a → b t1 append [3.1 x] after 2.1, commit 3
    a → b t1 campaign now
    b is candidate in t2
    b → a t2 vote? last 3.1, by transfer
    a is follower in t2
    b → c t2 vote? last 3.1, by transfer
    a → b t2 vote granted
    b is leader in t2
    c → b t2 vote granted"
  `);
});

test('a transfer that does not end in a timeout is given up', () => {
  const group = Group.led('abc');
  group.cutOff('b');
  expect(group.run(() => group.a.transferTo('b'))).toMatchInlineSnapshot(
    `"a → b t1 campaign now (lost)"`,
  );
  group.tick('a', 2);
  expect(group.a.propose('x')).toBeUndefined();
  group.tick('a');
  expect(group.a.propose('x')).toBe(3);
});

test('only a leader transfers, and only to another voter', () => {
  const group = Group.led('ab', { spares: 'c' });
  group.run(() => group.a.changeSeats(['a', 'b'], ['c']));
  expect([...'acz'].map((id) => group.a.transferTo(id))).toEqual([false, false, false]);
  expect(group.b.transferTo('a')).toBe(false);
});
