import { expect, test } from 'vitest';
import { Group, only } from './group.js';

test('a learner is sent the log, counts for nothing, and never campaigns', () => {
  const group = Group.led('ab', { spares: 'c' });
  expect(
    only(
      /\bc\b/,
      group.run(() => group.a.changeSeats(['a', 'b'], ['c'])),
    ),
  ).toMatchInlineSnapshot(`
    "a → c t1 heartbeat after 3.1, commit 2
    a → b t1 append [3.1 seats ab+c] after 2.1, commit 2
    c → a t1 lacks 3, try 0
    a applies [3.1 seats ab+c]
    a → c t1 heartbeat after 1.0, commit 2
    c → a t1 lacks 1, try 0
    a → c t1 snapshot #1 of 3.1, part 0: the end
    c restores ""
    c → a t1 has 3"
  `);
  group.cutOff('b');
  expect(group.propose('a', 'x')).toMatchInlineSnapshot(`
    "a → b t1 append [4.1 x] after 3.1, commit 3 (lost)
    a → c t1 append [4.1 x] after 3.1, commit 3
    c → a t1 has 4"
  `);
  expect(group.tick('c', 30)).toBe('');
});

test('joint seats need a majority of the old voters, and of the new', () => {
  const group = Group.led('ab', { spares: 'cd' });
  group.cutOff('b');
  const applied = (transcript) => only(/^a applies/, transcript);
  expect(applied(group.run(() => group.a.changeSeats(['a', 'c', 'd'])))).toBe('');
  expect(group.a.changeSeats(['a'])).toBe(false);
  group.cutOff('cd');
  group.propose('a', 'x');
  expect(applied(group.tick('a'))).toBe('');
  group.heal();
  expect(applied(group.tick('a'))).toMatchInlineSnapshot(`"a applies [4.1 x, 5.1 seats acd]"`);
});

test('joint seats stay in force until their user lets them go', () => {
  let isReady = false;
  const group = Group.led('ab', { mayLeaveJoint: () => isReady });
  expect(group.run(() => group.a.changeSeats(['a']))).toMatchInlineSnapshot(`
    "a → b t1 append [3.1 seats ab→a] after 2.1, commit 2
    b → a t1 has 3
    a applies [3.1 seats ab→a]"
  `);
  isReady = true;
  expect(group.run()).toMatchInlineSnapshot(`"a applies [4.1 seats a]"`);
});

test('a voter can be made a learner', () => {
  const group = Group.led('ab');
  expect(group.run(() => group.a.changeSeats(['a'], ['b']))).toMatchInlineSnapshot(`
    "a → b t1 append [3.1 seats ab→a+b] after 2.1, commit 2
    b → a t1 has 3
    a applies [3.1 seats ab→a+b]
    a applies [4.1 seats a+b]
    a → b t1 append [4.1 seats a+b] after 3.1, commit 3
    b applies [3.1 seats ab→a+b]
    b → a t1 has 4"
  `);
});

test('a leader that has removed itself hands over at once', () => {
  const group = Group.led('abc');
  const transcript = group.run(() => group.a.changeSeats(['b', 'c']));
  expect(only(/^a applies|now| is /, transcript)).toMatchInlineSnapshot(`
    "a applies [3.1 seats abc→bc]
    a applies [4.1 seats bc]
    a is follower in t1
    a → b t1 campaign now
    b is candidate in t2
    b is leader in t2"
  `);
  expect(group.tick('a', 30)).toBe('');
});

test('a new leader changes no seats before it has committed an entry of its own term', () => {
  const group = Group.led('abc');
  group.loses = ({ entries }) => entries?.length > 0;
  group.run(() => group.a.transferTo('b'));
  expect([group.b.role, group.b.changeSeats(['b', 'c'])]).toEqual(['leader', false]);
  group.heal();
  expect(only(/^b applies/, group.tick('b'))).toMatchInlineSnapshot(`"b applies [3.2]"`);
  expect(group.b.changeSeats(['b', 'c'])).toBe(true);
});

/** The leader leaves its seat to the other of two, but that never gets the last entry of the change. */
function removeItself(group, leader, other) {
  group.loses = ({ entries }) => entries?.[0]?.seats?.outgoing.length === 0;
  group.run(() => group[leader].changeSeats([other]));
  group.restart(leader + other);
  group.heal();
}

test('a leader that is removing itself, and alone has the newest entry, is elected without its own vote', () => {
  const group = Group.led('ab');
  removeItself(group, 'a', 'b');
  expect(group.tick('b', 3)).toMatchInlineSnapshot(`
    "b is pre-candidate in t1
    b → a t2 pre-vote? last 3.1
    a → b t1 pre-vote refused"
  `);
  group.cutOff('a');
  expect(group.tick('a', 3)).toMatchInlineSnapshot(`
    "a is pre-candidate in t1
    a → b t2 pre-vote? last 4.1 (lost)"
  `);
  group.heal();
  expect(only(/vote|now| is |^a applies/, group.tick('a', 3))).toMatchInlineSnapshot(`
    "a → b t2 pre-vote? last 4.1
    b → a t2 pre-vote granted
    a is candidate in t2
    a → b t2 vote? last 4.1
    b is follower in t2
    b → a t2 vote granted
    a is leader in t2
    a applies [2.1, 3.1 seats ab→b, 4.1 seats b, 5.2]
    a is follower in t2
    a → b t2 campaign now
    b is candidate in t3
    b is leader in t3"
  `);
});

test('a leader that is removing itself is elected though its snapshot is from before it had a seat', () => {
  const group = Group.led('a', { spares: 'b' });
  group.run(() => group.a.changeSeats(['a', 'b']));
  group.run(() => group.a.transferTo('b'));
  removeItself(group, 'b', 'a');
  expect(only(/is leader/, group.tick('ab', 3))).toMatchInlineSnapshot(`
    "b is leader in t3
    a is leader in t4"
  `);
});

test('a voter that restarts with an uncommitted change of seats on its disk uses that change', () => {
  const group = Group.led('a', { spares: 'b' });
  group.cutOff('b');
  group.run(() => group.a.changeSeats(['a', 'b']));
  group.restart('a');
  expect(group.tick('a', 3)).toMatchInlineSnapshot(`
    "a is pre-candidate in t1
    a → b t2 pre-vote? last 3.1 (lost)"
  `);
});

test('a change of seats that is cut from the log is undone', () => {
  const group = Group.led('abc');
  group.cutOff('a');
  group.run(() => group.a.changeSeats(['a']));
  group.tick('cb', 3);
  expect(group.a.seats).toMatchObject({ voters: ['a'], outgoing: ['a', 'b', 'c'] });
  group.heal();
  group.tick('b');
  expect(group.a.seats).toMatchObject({ voters: ['a', 'b', 'c'], outgoing: [] });
});

test('a voter that was removed comes back, and disturbs nobody', () => {
  const group = Group.led('abc');
  group.cutOff('c');
  group.run(() => group.a.changeSeats(['a', 'b']));
  group.heal();
  expect(group.tick('c', 6)).toMatchInlineSnapshot(`
    "c is pre-candidate in t1
    c → a t2 pre-vote? last 2.1
    c → b t2 pre-vote? last 2.1
    c → a t2 pre-vote? last 2.1
    c → b t2 pre-vote? last 2.1"
  `);
});
