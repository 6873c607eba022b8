import { lifetime } from '../table/field.js';
import { by, confirmation, limit, paging, prefix } from '../table/fields.js';
import { done, ok, operation } from '../table/operation.js';
import {
  arrayOf,
  boolean,
  described,
  integer,
  object,
  optional,
  pageOf,
  text,
  wallTime,
} from '../table/shape.js';

const window = lifetime(
  'The length of a window. Needed unless the member has opened or holds these counters.',
);

const fields = { count: integer, resetAt: optional(wallTime, 'When the window ends, if it does.') };
const count = ok('The count in the present window.', object(fields, 'Count'));
const item = object({ key: text, ...fields });

export const counters = {
  page: operation({
    id: 'listCounters',
    summary: 'List the counts of the present window',
    route: 'GET /v1/counters/:name',
    input: { window },
    options: paging,
    output: ok('A page, in order of key.', pageOf(item, 'CountersPage')),
  }),
  busiest: operation({
    id: 'listBusiest',
    summary: 'List the highest counts of the present window',
    route: 'GET /v1/busiest/counters/:name',
    input: { window },
    options: { prefix, limit: { ...limit, fallback: undefined } },
    output: ok(
      'The highest first.',
      object({
        items: arrayOf(item),
        isComplete: described('False if there were over a million keys to look at.', boolean),
        windows: optional(
          arrayOf(text),
          'If counts are held in several: each as a `window`, and first that of this answer.',
        ),
      }),
    ),
  }),
  get: operation({
    id: 'getCount',
    summary: 'Read a count',
    route: 'GET /v1/counters/:name/:key',
    input: { window },
    output: count,
  }),
  increment: operation({
    id: 'increment',
    summary: 'Add to a count',
    route: 'POST /v1/counters/:name/:key/increment',
    input: { by, window },
    options: confirmation,
    output: count,
  }),
  // Not repeatable: a second reset would forget the increments in between.
  reset: operation({
    id: 'resetCount',
    summary: 'Reset a count',
    route: 'DELETE /v1/counters/:name/:key',
    input: { window },
    options: confirmation,
    output: done('The increments that this member had seen are gone.'),
  }),
};
