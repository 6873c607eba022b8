import { expect, test } from 'vitest';
import { founding, Raft } from '../src/index.js';
import { Group } from './group.js';

const create = (options) => () => new Raft({ id: 'a', random: () => 0, ...options });
const holding = (...entries) => create({ saved: { ...founding(['a']), entries } });

test.each([
  ['no voter', () => founding([]), /at least one voter/],
  ['an id twice', () => Group.led('a').a.changeSeats(['a'], ['a']), /no id twice/],
  ['a fraction of a tick', create({ electionTicks: 2.5 }), /electionTicks must be a whole/],
  ['heartbeats as slow as elections', create({ heartbeatTicks: 10 }), /above heartbeatTicks/],
  ['a saved log with a gap', holding({ index: 3, term: 1 }), /saved entries/],
  ['a saved entry that the snapshot covers', holding({ index: 1, term: 0 }), /saved entries/],
])('it refuses %s', (_, action, message) => {
  expect(action).toThrow(message);
});

const append = { type: 'append', previous: { index: 2, term: 1 }, commit: 9, round: 0 };
const end = { type: 'snapshot', transfer: 1, sequence: 0 };
const seats = { voters: ['a'], outgoing: [], learners: [], index: 3, term: 1 };
const noVoters = { ...seats, voters: [] };

test.each([
  ['entries with a gap', { ...append, entries: [{ index: 4, term: 1 }] }],
  ['an entry of a later term', { ...append, entries: [{ index: 3, term: 2 }] }],
  ['seats with no voter', { ...append, entries: [{ index: 3, term: 1, seats: noVoters }] }],
  ['a snapshot of a later term', { ...end, snapshot: { index: 9, term: 2, seats } }],
  ['a snapshot with no voter', { ...end, snapshot: { index: 9, term: 1, seats: noVoters } }],
  [
    'a snapshot with later seats',
    { ...end, snapshot: { index: 9, term: 1, seats: { ...seats, index: 10 } } },
  ],
  ['a message for another node', { ...append, entries: [{ index: 3, term: 1 }], to: 'c' }],
])('a follower ignores %s', (_, body) => {
  const group = Group.led('ab');
  expect(group.run(() => group.b.step({ from: 'a', to: 'b', term: 1, ...body }))).toBe('');
  expect(group.b.last).toEqual({ index: 2, term: 1 });
});

test('a leader ignores the acknowledgement of an entry that it does not have', () => {
  const group = Group.led('ab');
  group.deliver({ type: 'appended', from: 'b', to: 'a', term: 1, index: 9, round: 0 });
  expect(group.a.followers().get('b').match).toBe(2);
});
