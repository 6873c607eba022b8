import { type Field, flag, required, words } from '../table/field.js';
import { confirmation, expiry, paging, values } from '../table/fields.js';
import { anyValue, done, ok, operation } from '../table/operation.js';
import { count, described, object } from '../table/shape.js';
import { expiryHeader, mapPage } from './maps.js';

const ESCAPES = { '%': '%25', ',': '%2C' } as const;

const tags: Field<readonly string[]> = {
  description: 'Its tags, with commas between them. In a tag, write a comma as %2C, and % as %25.',
  expected: 'tags, with commas between them',
  expectedValue: 'an array of strings',
  read: (text) =>
    (text ? text.split(',') : []).map((tag) => tag.replace(/%25|%2C/gi, decodeURIComponent)),
  write: (list) =>
    Array.isArray(list) && list.every((tag) => typeof tag === 'string' && tag !== '')
      ? list.map((tag) => tag.replace(/[%,]/g, (it: '%' | ',') => ESCAPES[it])).join()
      : undefined,
};

export const cacheStats = object(
  {
    hits: count,
    misses: count,
    evictions: count,
    bytes: described('About the memory that it takes.', count),
    size: count,
  },
  'CacheStats',
);

export const cache = {
  page: operation({
    id: 'listCache',
    summary: 'List a cache',
    route: 'GET /v1/caches/:name',
    input: { values },
    options: paging,
    output: ok('A page, in order of key.', mapPage),
  }),
  get: operation({
    id: 'getCached',
    summary: "Read a cache's value",
    route: 'GET /v1/caches/:name/:key',
    options: { peek: flag('Count no hit or miss, and leave the order of eviction alone.') },
    output: { status: 200, description: 'The value.', content: anyValue, headers: expiryHeader },
  }),
  // Not repeatable: a second write could undo an invalidation in between.
  set: operation({
    id: 'setCached',
    summary: "Write a cache's value",
    route: 'PUT /v1/caches/:name/:key',
    options: { ttl: expiry.ttl, tags, ...confirmation },
    body: anyValue,
    output: done('Written, if it fits.'),
  }),
  delete: operation({
    id: 'deleteCached',
    summary: "Delete a cache's key",
    route: 'DELETE /v1/caches/:name/:key',
    options: confirmation,
    output: done('The key is gone, and so is any value that was being computed for it.'),
    isRepeatable: true,
  }),
  invalidate: operation({
    id: 'invalidateTag',
    summary: "Delete a cache's entries that have a tag",
    route: 'POST /v1/caches/:name/invalidate',
    input: { tag: required(words('The tag.')) },
    options: confirmation,
    output: done('They are gone.'),
    isRepeatable: true,
  }),
  clear: operation({
    id: 'clearCache',
    summary: 'Empty a cache',
    route: 'POST /v1/caches/:name/clear',
    options: confirmation,
    output: done('It is empty.'),
    isRepeatable: true,
  }),
  stats: operation({
    id: 'getCacheStats',
    summary: "Read a cache's counts",
    route: 'GET /v1/cache-stats/:name',
    output: ok("This member's, since it started.", cacheStats),
    isPerMember: true,
  }),
};
