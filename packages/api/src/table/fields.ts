import {
  duration,
  type Field,
  flag,
  lifetime,
  memberCount,
  time,
  wholeNumber,
  words,
} from './field.js';

// The fields that several kinds have.

export const MAX_PAGE_ITEMS = 1_000;
/** How long a member waits by default: for a key, for its peers to confirm, and for a majority. */
export const DEFAULT_WAIT_MS = 1_000;
export const DEFAULT_CONFIRM_MS = 2_000;
export const DEFAULT_MAJORITY_MS = 5_000;

export const expiry = {
  ttl: lifetime('How long the entry lives.'),
  expiresAt: time('When the entry expires.'),
};

export const confirmMs = (ms: number | undefined, { peers }: { peers?: unknown }): number =>
  ms ?? (peers ? DEFAULT_CONFIRM_MS : 0);

export const confirmTimeout = (description: string): Field<number> => ({
  ...duration(description),
  holdsMs: confirmMs,
});

/** What every write of the local tier takes. */
export const confirmation = {
  peers: memberCount(
    'How many other members must confirm before the answer: a number, all, or a majority of the voters.',
    'all',
    'majority',
  ),
  timeout: confirmTimeout('How long to wait for the disk and the peers.'),
};

/** What every call of the atomic tier takes. */
export const majority = {
  timeout: duration(
    'How long to wait for a majority of the voters: 5s by default.',
    DEFAULT_MAJORITY_MS,
  ),
};

export const wait = duration('How long to wait for an entry that is not here yet.');

export const prefix = words('Only keys that begin with this.');

export const limit: Field<number> = {
  ...wholeNumber(
    'The most items in the page.',
    `a whole number from 1 to ${MAX_PAGE_ITEMS}`,
    1,
    MAX_PAGE_ITEMS,
  ),
  fallback: 100,
};

export const paging = { prefix, after: words('The `next` of the last page.'), limit };

export const values = flag('With false, the items hold only their keys or ids.');

export const by = wholeNumber(
  'What to add: 1 by default. It may be negative.',
  `a whole number within ±${Number.MAX_SAFE_INTEGER}`,
);

/** A version or a fence. */
export const issued = (description: string) =>
  wholeNumber(description, 'a whole number, as an earlier answer gave it', 0);
