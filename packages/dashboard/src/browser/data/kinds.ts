import type { Kind } from '../snapshot.js';

interface KindTraits {
  /** Its routes' first segment. */
  segment: string;
  label: string;
  /** What one of its keys is called. */
  noun: string;
  /** What a person must know before they confirm. */
  consequence: string;
  verb: 'Delete' | 'Reset';
  listTitle: string;
  keyTitle: string;
  valueTitle: string;
  expiryTitle: string;
  emptyNote: string;
  /** Its keys are listed by their counts, on one page. */
  isRanked?: boolean;
  hasSiblings?: boolean;
  /** A read answers with the value itself, and not with an entry. */
  isBareValue?: boolean;
  /** A delete names the version that was shown, and its answer says whether that still stood. */
  hasVersions?: boolean;
  canDownload: boolean;
  /** Goes with each of its requests. */
  query?: Record<string, string>;
  /** Goes with the read of a value. */
  valueQuery?: Record<string, string>;
  /** The code of a refusal that only means that it holds nothing. */
  emptyCode?: string;
}

const usual = {
  verb: 'Delete',
  listTitle: 'Keys',
  keyTitle: 'Key',
  valueTitle: 'Value',
  expiryTitle: 'Expires',
  emptyNote: 'This collection is empty.',
  canDownload: true,
} as const;

export const kinds: Record<Kind, KindTraits> = {
  map: {
    ...usual,
    segment: 'maps',
    label: 'map',
    noun: 'key',
    consequence: 'Its value is deleted.',
    hasSiblings: true,
  },
  set: {
    ...usual,
    segment: 'sets',
    label: 'set',
    noun: 'entry',
    listTitle: 'Entries',
    keyTitle: 'Id',
    consequence: 'It is removed, and its id cannot be added again.',
  },
  'session-map': {
    ...usual,
    segment: 'session-maps',
    label: 'session map',
    noun: 'session',
    consequence: 'It ends, and its user is logged out.',
    hasSiblings: true,
  },
  counters: {
    ...usual,
    segment: 'counters',
    label: 'counters',
    noun: 'count',
    listTitle: 'Busiest keys',
    verb: 'Reset',
    consequence: 'It starts again from 0, which lifts any limit that rests on it.',
    valueTitle: 'Count',
    expiryTitle: 'Resets',
    emptyNote: 'Nothing is counted in this window.',
    isRanked: true,
    canDownload: false,
    // A member that has not opened counters knows their window only while it holds a count.
    emptyCode: 'INVALID_OPTION',
  },
  cache: {
    ...usual,
    segment: 'caches',
    label: 'cache',
    noun: 'key',
    consequence: 'Its value is deleted, and the next fetch computes it again.',
    isBareValue: true,
    // Or an open value would count as a hit each second, and never be evicted.
    valueQuery: { peek: 'true' },
  },
  'atomic-map': {
    ...usual,
    segment: 'atomic-maps',
    label: 'atomic map',
    noun: 'key',
    consequence: 'Its value is deleted, unless it has changed meanwhile.',
    hasVersions: true,
    // With no majority, the default wait would leave an old value on show.
    query: { timeout: '2s' },
  },
};
