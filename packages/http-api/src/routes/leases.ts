import * as shapes from '../openapi/atomic-shapes.js';
import {
  acquireQuery,
  callQuery,
  releaseQuery,
  renewQuery,
  required,
} from '../request/atomic-queries.js';
import { callOptions, tierOf } from '../request/atomic-tier.js';
import { Problem } from '../response/problem.js';
import { replyJson, replyNoContent } from '../response/reply.js';
import { ok, route } from '../routing/route.js';

const leasePath = '/v1/leases/:name';

/** The member renews none of these, so a lease ends when its caller does. */
export const leaseRoutes = [
  route({
    method: 'GET',
    path: '/v1/leases',
    query: callQuery,
    about: {
      id: 'listLeases',
      summary: 'List the leases that are held',
      reply: ok('The first thousand.', shapes.leases),
    },
    async handle(call) {
      const { leases } = await tierOf(call.member).inventory(callOptions(call));
      replyJson(call.response, 200, leases);
    },
  }),
  route({
    method: 'POST',
    path: leasePath,
    query: acquireQuery,
    about: {
      id: 'acquireLease',
      summary: 'Acquire a lease, which the caller must renew',
      reply: ok('Granted. Count its `ttl` from when the request was sent.', shapes.grant),
    },
    async handle(call) {
      const { member, name, query, response } = call;
      const terms = await tierOf(member).leases.grant(name, { ...query, ...callOptions(call) });
      if (!terms) throw new Problem('LEASE_HELD', 'Another holds this lease. Try later, or wait.');
      replyJson(response, 200, { name, fence: terms.fence, ttl: terms.ttl });
    },
  }),
  route({
    method: 'POST',
    path: `${leasePath}/renew`,
    query: renewQuery,
    about: {
      id: 'renewLease',
      summary: 'Renew a lease',
      reply: { status: 204, description: 'Count its `ttl` from when the request was sent.' },
    },
    async handle(call) {
      const { fence, ttl } = call.query;
      const { leases } = tierOf(call.member);
      if (
        !(await leases.renew(call.name, required('fence', fence), { ttl, ...callOptions(call) }))
      ) {
        throw new Problem('LEASE_ENDED', 'This fence no longer holds the lease. Stop its work.');
      }
      replyNoContent(call.response);
    },
  }),
  route({
    method: 'DELETE',
    path: leasePath,
    query: releaseQuery,
    about: {
      id: 'releaseLease',
      summary: 'Release a lease',
      reply: ok('Whether that fence still held it.', shapes.released),
    },
    async handle(call) {
      const { leases } = tierOf(call.member);
      const released = await leases.release(
        call.name,
        required('fence', call.query.fence),
        callOptions(call),
      );
      replyJson(call.response, 200, { released });
    },
  }),
];
