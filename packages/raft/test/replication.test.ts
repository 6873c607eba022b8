import { expect, test } from 'vitest';
import { Group, only } from './group.js';

test('an entry is applied once a majority has it, and the next heartbeat tells the rest', () => {
  const group = Group.led('abc');
  expect(group.propose('a', 'x')).toMatchInlineSnapshot(`
    "a → b t1 append [3.1 x] after 2.1, commit 2
    a → c t1 append [3.1 x] after 2.1, commit 2
    b → a t1 has 3
    a applies [3.1 x]
    c → a t1 has 3"
  `);
  expect(only(/heartbeat|applies/, group.tick('a'))).toMatchInlineSnapshot(`
    "a → b t1 heartbeat after 3.1, commit 3
    b applies [3.1 x]
    a → c t1 heartbeat after 3.1, commit 3
    c applies [3.1 x]"
  `);
  expect(group.b.propose('y')).toBeUndefined();
});

test('proposals share messages, which go out without waiting, up to the limit in flight', () => {
  const group = Group.led('ab', { maxBatchBytes: 2 * 64, maxInFlightBytes: 4 * 64 });
  expect(group.run(() => [...'uvwxyz'].map((it) => group.a.propose(it)))).toMatchInlineSnapshot(`
    "a → b t1 append [3.1 u, 4.1 v] after 2.1, commit 2
    a → b t1 append [5.1 w, 6.1 x] after 4.1, commit 2
    b → a t1 has 4
    a applies [3.1 u, 4.1 v]
    b → a t1 has 6
    a applies [5.1 w, 6.1 x]
    a → b t1 append [7.1 y, 8.1 z] after 6.1, commit 4
    b applies [3.1 u, 4.1 v]
    b → a t1 has 8
    a applies [7.1 y, 8.1 z]"
  `);
});

test('a heartbeat finds out that entries were lost', () => {
  const group = Group.led('ab');
  group.cutOff('b');
  group.propose('a', 'xy');
  group.heal();
  expect(group.tick('a')).toMatchInlineSnapshot(`
    "a → b t1 heartbeat after 4.1, commit 2
    b → a t1 lacks 4, try 2
    a → b t1 heartbeat after 2.1, commit 2
    b → a t1 has 2
    a → b t1 append [3.1 x, 4.1 y] after 2.1, commit 2
    b → a t1 has 4
    a applies [3.1 x, 4.1 y]"
  `);
});

test('an old append that comes again cuts nothing from the log', () => {
  const group = Group.led('ab');
  group.loses = ({ from }) => from === 'b';
  group.propose('a', 'xy');
  group.deliver(group.sent.find(({ entries }) => entries?.[0]?.command === 'x'));
  expect(group.b.last).toEqual({ index: 4, term: 1 });
});

test("a deposed leader's entries are replaced, with one refusal for their whole term", () => {
  const group = Group.led('abc');
  group.cutOff('a');
  group.propose('a', 'klmno');
  group.tick('cb', 3);
  group.propose('b', 'wxyz');
  group.run(() => group.b.transferTo('c'));
  group.heal();
  expect(only(/\ba\b/, group.tick('c'))).toMatchInlineSnapshot(`
    "c → a t3 heartbeat after 7.2, commit 8
    a is follower in t3
    a → c t3 lacks 7, try 2
    c → a t3 heartbeat after 2.1, commit 8
    a → c t3 has 2
    c → a t3 append [3.2, 4.2 w, 5.2 x, 6.2 y, 7.2 z, 8.3] after 2.1, commit 8
    a applies [3.2, 4.2 w, 5.2 x, 6.2 y, 7.2 z, 8.3]
    a → c t3 has 8"
  `);
});

test('an entry of an earlier term is not committed by a majority alone', () => {
  const group = Group.led('ab', { maxBatchBytes: 64 });
  group.cutOff('b');
  group.propose('a', 'x');
  group.restart('ab');
  group.loses = ({ entries }) => entries?.[0]?.term === 2;
  expect(only(/append|has|applies/, group.tick('a', 3))).toMatchInlineSnapshot(`
    "b → a t2 has 2
    a → b t2 append [3.1 x] after 2.1, commit 1
    a → b t2 append [4.2] after 3.1, commit 1 (lost)
    b → a t2 has 3"
  `);
  group.heal();
  expect(only(/append|has|a applies/, group.tick('a'))).toMatchInlineSnapshot(`
    "b → a t2 has 3
    a → b t2 append [4.2] after 3.1, commit 1
    b → a t2 has 4
    a applies [2.1, 3.1 x, 4.2]"
  `);
});

test('a leader takes no proposal while too much is uncommitted', () => {
  const group = Group.led('ab', { maxUncommittedBytes: 200, sizeOf: () => 36 });
  expect([...'xyz'].map((it) => group.a.propose(it))).toEqual([3, 4, undefined]);
  group.run();
  expect(group.a.propose('z')).toBe(5);
});
