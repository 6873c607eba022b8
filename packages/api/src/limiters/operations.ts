import { choice, lifetime, wholeNumber } from '../table/field.js';
import { majority } from '../table/fields.js';
import { done, ok, operation } from '../table/operation.js';
import { boolean, count, described, object } from '../table/shape.js';

export const limiterAlgorithms = ['sliding-window', 'fixed-window', 'token-bucket'] as const;

const UNLESS_OPEN = 'Needed unless the member has opened this limiter.';

export const limiterFields = {
  limit: wholeNumber(`What a key may use in a window. ${UNLESS_OPEN}`, 'a whole number above 0', 1),
  window: lifetime(`The length of a window. ${UNLESS_OPEN}`),
  algorithm: choice('The default is sliding-window.', ...limiterAlgorithms),
};

const costed = {
  cost: wholeNumber('How much of the limit: 1 by default.', 'a whole number, 0 or more', 0),
  ...limiterFields,
};

const verdict = object(
  {
    allowed: boolean,
    remaining: described('What the key may still use at this moment.', count),
    retryAfter: described('Milliseconds until this cost would be allowed, or 0 if it was.', count),
  },
  'Verdict',
);

// No write is repeatable. A second reset would forget the requests in between.
export const limiter = {
  consume: operation({
    id: 'consume',
    summary: "Use some of a key's limit",
    route: 'POST /v1/limiters/:name/:key/consume',
    input: costed,
    options: majority,
    output: ok('Whether it was allowed. A refusal costs nothing.', verdict),
  }),
  get: operation({
    id: 'getLimit',
    summary: 'Ask what consume would say, and use nothing',
    route: 'GET /v1/limiters/:name/:key',
    input: costed,
    options: majority,
    output: ok('What consume would say.', verdict),
  }),
  refund: operation({
    id: 'refund',
    summary: 'Give back what a key has used',
    route: 'POST /v1/limiters/:name/:key/refund',
    input: costed,
    options: majority,
    output: done('The key may use it again, on any member.'),
  }),
  reset: operation({
    id: 'resetLimit',
    summary: 'Forget what a key has used',
    route: 'DELETE /v1/limiters/:name/:key',
    input: limiterFields,
    options: majority,
    output: done('The key has its whole limit, on any member.'),
  }),
};
