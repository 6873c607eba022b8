import { duration, lifetime, required } from '../table/field.js';
import { issued, majority } from '../table/fields.js';
import { done, json, ok, operation } from '../table/operation.js';
import { arrayOf, boolean, described, integer, number, object, text } from '../table/shape.js';

/** The most leases that one call renews, and the most characters in their names. */
export const MAX_RENEWALS = 1000;
export const MAX_RENEWAL_CHARACTERS = 65_536;

const ttl = lifetime('How long it lasts unless it is renewed: 10s by default, 1d at most.');
const granted = { fence: required(issued('The fence that it was granted with.')) };
const fence = described('Above that of every earlier holder.', integer);
const holder = described('The id of the member that holds it, or got it for a client.', text);

/** A member renews no lease that its routes grant, so such a lease ends when its caller does. */
export const lease = {
  list: operation({
    id: 'listLeases',
    summary: 'List the leases that are held',
    route: 'GET /v1/leases',
    options: majority,
    output: ok(
      'The first thousand.',
      arrayOf(object({ name: text, fence, holder, leftMs: number })),
    ),
  }),
  acquire: operation({
    id: 'acquireLease',
    summary: 'Acquire a lease, which the caller must renew',
    route: 'POST /v1/leases/:name',
    options: {
      ttl,
      wait: duration('How long to wait in line while another holds it.'),
      ...majority,
    },
    output: ok(
      'Granted. Count its `ttl` from when the request was sent.',
      object({ name: text, fence, ttl: number }),
    ),
    absent: { code: 'LEASE_HELD', detail: 'Another holds this lease. Try later, or wait.' },
  }),
  renew: operation({
    id: 'renewLease',
    summary: 'Renew a lease',
    route: 'POST /v1/leases/:name/renew',
    input: granted,
    options: { ttl, ...majority },
    output: done('Count its `ttl` from when the request was sent.'),
    absent: { code: 'LEASE_ENDED', detail: 'This fence no longer holds the lease. Stop its work.' },
    isRepeatable: true,
    isUrgent: true,
  }),
  renewMany: operation({
    id: 'renewLeases',
    summary: 'Renew up to a thousand leases',
    route: 'PUT /v1/leases',
    options: majority,
    body: json(arrayOf(object({ name: text, fence, ttl: described('In milliseconds.', number) }))),
    output: ok(
      'Count each `ttl` from when the request was sent.',
      object({ ended: described('The fences that no longer hold their lease.', arrayOf(integer)) }),
    ),
    isRepeatable: true,
    isUrgent: true,
  }),
  release: operation({
    id: 'releaseLease',
    summary: 'Release a lease',
    route: 'DELETE /v1/leases/:name',
    input: granted,
    options: majority,
    output: ok('Whether that fence still held it.', object({ released: boolean })),
    isRepeatable: true,
    isUrgent: true,
  }),
};
