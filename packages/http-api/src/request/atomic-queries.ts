import * as z from 'zod';
import { invalidQuery } from '../routing/target.js';
import { by, duration, expiresAt, oneExpiry, pageQuery, textAs, ttl } from './queries.js';

// The queries of the atomic tier's routes.

const timeout = duration.describe('How long to wait for a majority of the voters: 5s by default.');

const issuedNumber = textAs(
  (text) => (/^\d+$/.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : undefined),
  'a whole number, as an earlier answer gave it',
);

const version = issuedNumber.describe('Only if the key has this version.');

export const callQuery = z.strictObject({ timeout }).partial();

export const atomicPageQuery = pageQuery.extend(callQuery.shape);

export const atomicWriteQuery = z
  .strictObject({ ttl, expiresAt, timeout })
  .partial()
  .check(oneExpiry);

export const compareQuery = z
  .strictObject({
    version: version.describe('The version that the key must have. Required.'),
    ttl,
    expiresAt,
    timeout,
  })
  .partial()
  .check(oneExpiry);

export const atomicIncrementQuery = z
  .strictObject({ by, ttl, expiresAt, timeout })
  .partial()
  .check(oneExpiry);

export const atomicDeleteQuery = z.strictObject({ version, timeout }).partial();

const leaseTtl = ttl.describe(
  'How long it lasts unless it is renewed: 10s by default, 1d at most.',
);

export const acquireQuery = z
  .strictObject({
    ttl: leaseTtl,
    wait: duration.describe('How long to wait while another holds it.'),
    timeout,
  })
  .partial();

export const releaseQuery = callQuery.extend({
  fence: issuedNumber.describe('The fence that it was granted with. Required.').optional(),
});

export const renewQuery = releaseQuery.extend({ ttl: leaseTtl.optional() });

export const syncQuery = z
  .strictObject({
    maxAge: duration.describe('It may miss what was flushed this recently.'),
    timeout: duration.describe('How long it may take: 2s by default.'),
  })
  .partial();

export function required<T>(name: string, value: T | undefined): T {
  if (value === undefined) throw invalidQuery(name, 'is required');
  return value;
}
