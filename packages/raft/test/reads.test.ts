import { expect, test } from 'vitest';
import { Group, only } from './group.js';

test('reads share one round of heartbeats, and write nothing', () => {
  const group = Group.led('abc');
  group.propose('a', 'x');
  group.tick('a');
  group.showsSaving = true;
  expect(
    group.run(() => ['one', 'two'].map((token) => group.a.read(token))),
  ).toMatchInlineSnapshot(`
    "a → b t1 heartbeat after 3.1, commit 3, round 1
    a → c t1 heartbeat after 3.1, commit 3, round 1
    b → a t1 has 3, round 1
    a answers one with "x"
    a answers two with "x"
    c → a t1 has 3, round 1"
  `);
  expect(group.b.read('three')).toBe(false);
});

test('a reply from before a read does not confirm it', () => {
  const group = Group.led('ab');
  group.run(() => group.a.read('one'));
  const reply = group.sent.at(-1);
  group.cutOff('b');
  expect(group.run(() => group.a.read('two'))).toMatchInlineSnapshot(
    `"a → b t1 heartbeat after 2.1, commit 2, round 2 (lost)"`,
  );
  group.heal();
  expect(group.deliver(reply)).toMatchInlineSnapshot(`"b → a t1 has 2, round 1"`);
  expect(group.tick('a')).toMatchInlineSnapshot(`
    "a → b t1 heartbeat after 2.1, commit 2, round 2
    b → a t1 has 2, round 2
    a answers two with """
  `);
});

test('a new leader answers no read before it has committed an entry of its term', () => {
  const group = Group.led('ab');
  group.propose('a', 'x');
  group.loses = ({ entries }) => entries?.length > 0;
  group.restart('ab');
  group.tick('b', 3);
  expect(group.run(() => group.b.read('one'))).toMatchInlineSnapshot(`
    "b → a t2 heartbeat after 4.2, commit 1, round 1
    a → b t2 lacks 4, try 3, round 1
    b → a t2 heartbeat after 3.1, commit 1, round 1
    a → b t2 has 3, round 1
    b → a t2 append [4.2] after 3.1, commit 1, round 1 (lost)"
  `);
  group.heal();
  expect(only(/^b a/, group.tick('b'))).toMatchInlineSnapshot(`
    "b applies [2.1, 3.1 x, 4.2]
    b answers one with "x""
  `);
});

test('a deposed leader wakes from a pause, is asked to read, and gives no stale answer', () => {
  const group = Group.led('abc');
  group.cutOff('a');
  group.tick('cb', 3);
  group.propose('b', 'x');
  group.heal();
  expect(group.run(() => group.a.read('one'))).toMatchInlineSnapshot(`
    "a → b t1 heartbeat after 2.1, commit 2, round 1
    a → c t1 heartbeat after 2.1, commit 2, round 1
    b → a t2 lacks 0, try 0
    a is follower in t2
    c → a t2 lacks 0, try 0"
  `);
});
