import { expect, test } from 'vitest';
import { Group, only } from './group.js';

const led = (voters, options) => Group.led(voters, { isInMemory: true, ...options });

test('a follower that is a quorum with its leader commits an entry as it arrives', () => {
  const group = led('abc');
  expect(group.run(() => group.a.propose('x', 'b'))).toMatchInlineSnapshot(`
    "a → b t1 append [3.1 x] after 2.1, commit 2, decisive
    b applies [3.1 x]
    b → a t1 has 3, committed
    a applies [3.1 x]"
  `);
  expect(group.run(() => group.a.announce())).toMatchInlineSnapshot(`
    "a → c t1 append [3.1 x] after 2.1, commit 3, decisive
    c applies [3.1 x]
    c → a t1 has 3, committed"
  `);
});

test("the leader's own entry goes to the follower that answered first, until that falls silent", () => {
  const group = led('abc');
  const receiversOf = (command) =>
    only(
      /append/,
      group.run(() => group.a.propose(command, 'a')),
    ).match(/→ \w/g);
  expect(receiversOf('x')).toEqual(['→ b']);
  group.cutOff('b');
  receiversOf('y');
  expect(
    only(
      /^a applies/,
      group.run(() => group.a.announce()),
    ),
  ).toBe('a applies [4.1 y]');
  expect(receiversOf('z')).toEqual(['→ c']);
});

test('among five, all get the entry at once, and only the leader commits it', () => {
  const group = led('abcde');
  const transcript = group.run(() => group.a.propose('x', 'b'));
  expect(only(/append/, transcript).split('\n')).toHaveLength(4);
  expect(only(/applies/, transcript)).toBe('a applies [3.1 x]');
});

test('no append is decisive while seats change', () => {
  const group = led('abc', { spares: 'd' });
  group.loses = ({ type }) => type === 'appended';
  const transcript = group.run(() => group.a.changeSeats([...'abd'])) + group.propose('a', 'x');
  expect(transcript).toMatch(/append/);
  expect(transcript).not.toMatch(/decisive|applies/);
});

test('a read waits for an entry that a follower has committed before the leader', () => {
  const group = led('abc');
  group.loses = ({ from, to, entries }) => from === 'b' || (to === 'c' && entries.length > 0);
  expect(
    only(
      /applies/,
      group.run(() => group.a.propose('x', 'b')),
    ),
  ).toBe('b applies [3.1 x]');
  expect(group.run(() => group.a.read('one'))).not.toMatch(/answers/);
  group.heal();
  expect(only(/answers/, group.tick('a'))).toBe('a answers one with "x"');
});

test("a voter's word on its term spares its read the heartbeats, unless that is another term", () => {
  const group = led('abc');
  expect(group.run(() => group.a.read('one', { id: 'b', term: 1 }))).toBe('a answers one with ""');
  group.cutOff('a');
  expect(group.run(() => group.a.read('two', { id: 'b', term: 2 }))).not.toMatch(/answers/);
});

test('once the leader is gone, the voter with the longer log does not wait for its turn', () => {
  const group = led('abc');
  group.run(() => group.a.propose('x', 'c'));
  group.cutOff('a');
  group.run(() => [group.c, group.b].map((it) => it.leaderIsGone()));
  expect(group.c.role).toBe('leader');
});
