import type { Kind } from '../snapshot.js';

interface KindTraits {
  /** Its routes' first segment. */
  segment: string;
  label: string;
  /** What one of its keys is called. */
  noun: string;
  listTitle: string;
  verb: 'Delete' | 'Reset';
  /** What a person must know before they confirm. */
  consequence: string;
}

export const kinds: Record<Kind, KindTraits> = {
  map: {
    segment: 'maps',
    label: 'map',
    noun: 'key',
    listTitle: 'Keys',
    verb: 'Delete',
    consequence: 'Its value is deleted on every member.',
  },
  set: {
    segment: 'sets',
    label: 'set',
    noun: 'entry',
    listTitle: 'Entries',
    verb: 'Delete',
    consequence: 'It is removed on every member, and its id cannot be added again.',
  },
  'session-map': {
    segment: 'session-maps',
    label: 'session map',
    noun: 'session',
    listTitle: 'Keys',
    verb: 'Delete',
    consequence: 'It ends on every member, and its user is logged out.',
  },
  counters: {
    segment: 'counters',
    label: 'counters',
    noun: 'count',
    listTitle: 'Busiest keys',
    verb: 'Reset',
    consequence: 'It starts again from 0 on every member, which lifts any limit that rests on it.',
  },
  'atomic-map': {
    segment: 'atomic-maps',
    label: 'atomic map',
    noun: 'key',
    listTitle: 'Keys',
    verb: 'Delete',
    consequence: 'Its value is deleted on every member, unless it has changed meanwhile.',
  },
};
