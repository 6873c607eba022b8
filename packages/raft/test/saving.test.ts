import { expect, test } from 'vitest';
import { Group, only } from './group.js';

test('a vote is neither asked for nor given before it is saved', () => {
  const group = new Group('ab');
  group.showsSaving = true;
  group.slowDisks = 'b';
  group.run(() => group.a.campaign());
  group.slowDisks = 'a';
  expect(group.run()).toMatchInlineSnapshot(`
    "b → a t1 pre-vote granted
    a is candidate in t1"
  `);
  group.slowDisks = 'b';
  expect(group.run()).toMatchInlineSnapshot(`
    "a saves t1, its vote for a
    a → b t1 vote? last 1.0"
  `);
  group.slowDisks = '';
  expect(only(/vote| is /, group.run())).toMatchInlineSnapshot(`
    "b saves t1, its vote for a
    b → a t1 vote granted
    a is leader in t1"
  `);
});

test('a lone voter does not lead before its term is saved', () => {
  const group = new Group('a');
  group.showsSaving = true;
  group.slowDisks = 'a';
  expect(group.tick('a', 3)).toMatchInlineSnapshot(`"a is pre-candidate in t0"`);
  group.slowDisks = '';
  expect(group.run()).toMatchInlineSnapshot(`
    "a is candidate in t1
    a saves t1, its vote for a
    a is leader in t1
    a saves [2.1]
    a applies [2.1]"
  `);
});

test('a follower acknowledges only what it has saved', () => {
  const group = Group.led('ab');
  group.showsSaving = true;
  group.slowDisks = 'b';
  expect(group.propose('a', 'x')).toMatchInlineSnapshot(`
    "a saves [3.1 x]
    a → b t1 append [3.1 x] after 2.1, commit 2"
  `);
  expect(group.tick('a')).toMatchInlineSnapshot(`"a → b t1 heartbeat after 3.1, commit 2"`);
  group.slowDisks = '';
  expect(group.run()).toMatchInlineSnapshot(`
    "b saves [3.1 x]
    b → a t1 has 3
    a applies [3.1 x]
    b → a t1 has 3"
  `);
});

test('a leader sends while it saves, and counts itself only afterwards', () => {
  const group = Group.led('ab');
  group.showsSaving = true;
  group.slowDisks = 'a';
  expect(group.propose('a', 'x')).toMatchInlineSnapshot(`
    "a → b t1 append [3.1 x] after 2.1, commit 2
    b saves [3.1 x]
    b → a t1 has 3"
  `);
  group.slowDisks = '';
  expect(group.run()).toMatchInlineSnapshot(`
    "a saves [3.1 x]
    a applies [3.1 x]"
  `);
});
