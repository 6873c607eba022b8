import { collectionKinds } from '@uncorded/client/internal';
import { parseDuration, parseTime } from '@uncorded/client/protocol';
import * as z from 'zod';
import { httpLimits } from '../limits.js';

// The queries of the collections and topics. Each message completes a sentence that begins with the name.

/** Text that `read` must understand. */
export function textAs<T>(read: (text: string) => T | undefined, expected: string) {
  return z.string().transform((text, context) => {
    const value = read(text);
    if (value !== undefined) return value;
    context.addIssue({ code: 'custom', message: `must be ${expected}` });
    return z.NEVER;
  });
}

export const ttl = textAs(
  (text) => (text === 'never' ? Infinity : parseDuration(text)),
  'a duration such as 500ms, 30s, 5m, 2h or 7d, or never',
).describe('How long the entry lives.');

export const expiresAt = textAs((text) => {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  // An unescaped plus sign, as in +01:00, arrives as a space.
  return parseTime(text.replace(/ (?=\d\d:\d\d$)/, '+'));
}, 'milliseconds since 1970, or a time with its zone such as 2030-01-31T12:00:00Z').describe(
  'When the entry expires.',
);

export const duration = textAs(parseDuration, 'a duration such as 500ms, 30s or 5m').pipe(
  z.number().max(httpLimits.maxWaitMs, `must be at most ${httpLimits.maxWaitMs}ms`),
);

const wait = duration.describe('How long to wait for an entry that is not here yet.');

function peerCount(text: string): number | 'all' | undefined {
  if (text === 'all') return text;
  return /^\d{1,6}$/.test(text) ? Number(text) : undefined;
}

const peers = textAs<number | 'all' | 'majority'>(
  (text) => (text === 'majority' ? text : peerCount(text)),
  'a whole number, all, or majority',
).describe(
  'How many other members must confirm before the answer: a number, all, or a majority of the voters.',
);

/** What every write takes. */
const confirmation = {
  peers,
  timeout: duration.describe('How long to wait for the disk and the peers.'),
};

const limit = textAs((text) => {
  const count = /^\d+$/.test(text) ? Number(text) : 0;
  return count >= 1 && count <= httpLimits.maxPageItems ? count : undefined;
}, `a whole number from 1 to ${httpLimits.maxPageItems}`).describe('The most items in the page.');

const flag = z.stringbool({
  truthy: ['', 'true', '1'],
  falsy: ['false', '0'],
  error: 'must be true or false',
});

const prefix = z.string().describe('Only keys that begin with this.');

export const oneExpiry = z.refine<{ ttl?: number; expiresAt?: number }>(
  (query) => query.ttl === undefined || query.expiresAt === undefined,
  { path: ['ttl'], error: 'cannot be given together with "expiresAt"' },
);

export const noQuery = z.strictObject({});

export const addQuery = z
  .strictObject({
    id: z.string().describe('The id, in place of a random one.'),
    ttl,
    expiresAt,
    ...confirmation,
  })
  .partial()
  .check(oneExpiry);

export const entryQuery = z.strictObject({ wait }).partial();

export const putQuery = z
  .strictObject({ ttl, expiresAt, ...confirmation })
  .partial()
  .check(oneExpiry);

export const deleteQuery = z.strictObject(confirmation).partial();

/** Not strict, since YzmaDB ignored the query. */
export const yzmaQuery = z.object(confirmation).partial();

export const takeQuery = z
  .strictObject({
    peers,
    timeout: duration.describe('How long to wait for each of: the entry, its issuer, the peers.'),
    onUnreachable: z
      .enum(['reject', 'allow-duplicates'], 'must be reject or allow-duplicates')
      .describe('What to do if the member that issued the entry does not answer.'),
  })
  .partial();

export const valueQuery = z
  .strictObject({ wait, siblings: flag.describe('List every concurrent value.') })
  .partial();

export const pageQuery = z
  .strictObject({
    prefix,
    after: z.string().describe('The `next` of the last page.'),
    limit,
    values: flag.describe('With false, the items hold only their keys or ids.'),
  })
  .partial();

export const watchQuery = z
  .strictObject({
    collection: z.string().min(1, 'must name a collection').describe('Only this collection.'),
    kind: z
      .enum(['set', 'map', 'session-map'], 'must be set, map or session-map')
      .describe('Only this kind. The default is sets and maps.'),
    prefix,
  })
  .partial();

export const collectionsQuery = z
  .strictObject({
    kind: z
      .enum([...collectionKinds, 'all'], `must be one of: ${collectionKinds.join(', ')}, all`)
      .describe('Only this kind. The default is all.'),
  })
  .partial();

const lookup = {
  index: z.string().describe('The name of the index. Required.'),
  term: z.string().describe('What the index gives for the wanted values. Required.'),
};

export const keysByQuery = z.strictObject(lookup).partial();

export const deleteByQuery = z.strictObject({ ...lookup, ...confirmation }).partial();

const window = textAs(
  (text) => (text === 'never' ? Infinity : parseDuration(text)),
  'a duration such as 30s, 5m or 1d, or never',
).describe('The length of a window. Needed unless the member has opened or holds these counters.');

export const by = textAs(
  (text) => (/^-?\d+$/.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : undefined),
  `a whole number within ±${Number.MAX_SAFE_INTEGER}`,
).describe('What to add: 1 by default. It may be negative.');

export const countQuery = z.strictObject({ window }).partial();

export const countersPageQuery = pageQuery.omit({ values: true }).extend(countQuery.shape);

export const busiestQuery = countersPageQuery.omit({ after: true });

export const incrementQuery = z.strictObject({ by, window, ...confirmation }).partial();

export const resetQuery = z.strictObject({ window, ...confirmation }).partial();

export const subscribeQuery = z
  .strictObject({
    peers: textAs(peerCount, 'a whole number, or all').describe(
      'How many other members must know of the subscription before it opens.',
    ),
    timeout: duration.describe('How long to wait for them.'),
  })
  .partial();
