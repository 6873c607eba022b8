import { expect, test } from 'vitest';
import { Group, only } from './group.js';

test('an election is a pre-vote, a vote, and an entry of the new term', () => {
  const group = new Group('ab');
  expect(group.tick('a', 2)).toBe('');
  expect(group.tick('a')).toMatchInlineSnapshot(`
    "a is pre-candidate in t0
    a → b t1 pre-vote? last 1.0
    b → a t1 pre-vote granted
    a is candidate in t1
    a → b t1 vote? last 1.0
    b → a t1 vote granted
    a is leader in t1
    a → b t1 heartbeat after 1.0, commit 1
    b → a t1 has 1
    a → b t1 append [2.1] after 1.0, commit 1
    b → a t1 has 2
    a applies [2.1]"
  `);
});

test('a voter gives one vote in a term, and remembers it through a restart', () => {
  const group = new Group('abc');
  const request = { type: 'vote', to: 'c', term: 1, last: { index: 1, term: 0 } };
  const ask = (from) => group.deliver({ ...request, from, isPreVote: false, isTransfer: false });
  expect(ask('a')).toContain('c → a t1 vote granted');
  group.restart('c');
  expect(ask('b')).toContain('c → b t1 vote refused');
  expect(ask('a')).toContain('c → a t1 vote granted');
});

test('a node that lacks a committed entry is not elected, and raises no term', () => {
  const group = Group.led('abc');
  group.cutOff('c');
  group.propose('a', 'x');
  group.cutOff('a');
  group.restart('b');
  expect(group.tick('c', 3)).toMatchInlineSnapshot(`
    "c is pre-candidate in t1
    c → a t2 pre-vote? last 2.1 (lost)
    c → b t2 pre-vote? last 2.1
    b → c t1 pre-vote refused"
  `);
});

test('a voter that was cut off comes back, and disturbs nobody', () => {
  const group = Group.led('abc');
  group.cutOff('c');
  group.tick('abc', 30);
  group.heal();
  expect(group.tick('c', 3)).toMatchInlineSnapshot(`
    "c → a t2 pre-vote? last 2.1
    c → b t2 pre-vote? last 2.1"
  `);
  expect(group.tick('a')).toMatchInlineSnapshot(`
    "a → b t1 heartbeat after 2.1, commit 2
    a → c t1 heartbeat after 2.1, commit 2
    c is follower in t1
    b → a t1 has 2
    c → a t1 has 2"
  `);
});

test('a leader that can send and cannot receive steps down, and another is elected', () => {
  const group = Group.led('abc');
  group.loses = ({ to }) => to === 'a';
  expect(only(/ is /, group.tick('abc', 4))).toMatchInlineSnapshot(`"a is follower in t1"`);
  expect(only(/ is |applies/, group.tick('abc', 3))).toMatchInlineSnapshot(`
    "b is pre-candidate in t1
    c is pre-candidate in t1
    c is candidate in t2
    b is follower in t2
    c is leader in t2
    c applies [3.2]
    a is pre-candidate in t1
    b applies [3.2]"
  `);
});

test('a leader that reaches only one of two goes on leading', () => {
  const group = Group.led('abc');
  group.loses = ({ from, to }) => from !== 'b' && to !== 'b';
  expect(only(/ is |granted/, group.tick('abc', 30))).toMatchInlineSnapshot(
    `"c is pre-candidate in t1"`,
  );
  expect(group.propose('a', 'x')).toMatchInlineSnapshot(`
    "a → b t1 append [3.1 x] after 2.1, commit 2
    a → c t1 append [3.1 x] after 2.1, commit 2 (lost)
    b → a t1 has 3
    a applies [3.1 x]"
  `);
});

test('a leader of an earlier term learns of the new one from a refusal', () => {
  const group = Group.led('abc');
  group.cutOff('a');
  group.tick('cb', 3);
  group.heal();
  expect(group.tick('a')).toMatchInlineSnapshot(`
    "a → b t1 heartbeat after 2.1, commit 2
    a → c t1 heartbeat after 2.1, commit 2
    b → a t2 lacks 0, try 0
    a is follower in t2
    c → a t2 lacks 0, try 0"
  `);
});

test('word that the leader is gone elects another with no tick', () => {
  const group = Group.led('abc');
  group.cutOff('a');
  const transcript = group.run(() => {
    group.b.leaderIsGone();
    group.c.leaderIsGone();
  });
  expect(only(/ is /, transcript)).toMatchInlineSnapshot(`
    "b is pre-candidate in t1
    b is candidate in t2
    b is leader in t2"
  `);
});

test('false word that the leader is gone costs a pre-vote', () => {
  const group = Group.led('abc');
  expect(group.run(() => group.b.leaderIsGone())).toMatchInlineSnapshot(`
    "b is pre-candidate in t1
    b → a t2 pre-vote? last 2.1
    b → c t2 pre-vote? last 2.1"
  `);
  expect(only(/ is /, group.tick('a'))).toMatchInlineSnapshot(`"b is follower in t1"`);
});

test('the one of two that takes over alone keeps what was committed', () => {
  const group = Group.led('ab');
  group.propose('a', 'x');
  expect(group.run(() => group.b.takeOverAlone())).toMatchInlineSnapshot(`
    "b is pre-candidate in t2
    b is candidate in t3
    b is leader in t3
    b applies [3.1 x, 4.2 seats b, 5.3]"
  `);
});

test('of two candidates that split the vote, one tries again before the other can', () => {
  const group = new Group('abc', { electionTicks: 10, random: () => 0 });
  const [a, b] = ['a', 'b'].map((id) => group.nodes[id].raft);
  group.cutOff('c');
  group.run(() => {
    a.campaign();
    b.campaign();
  });
  expect([a.role, b.role]).toEqual(['candidate', 'candidate']);
  group.tick('ab', 5);
  expect([a.role, b.role, a.term]).toEqual(['leader', 'follower', 2]);
});
