import { recoveryPlan } from '../openapi/atomic-shapes.js';
import { quorum } from '../openapi/shapes.js';
import { syncQuery } from '../request/atomic-queries.js';
import { tierOf } from '../request/atomic-tier.js';
import { noQuery } from '../request/queries.js';
import { closed, Problem } from '../response/problem.js';
import { replyJson, replyNoContent } from '../response/reply.js';
import { ok, route } from '../routing/route.js';

export const quorumRoutes = [
  route({
    method: 'GET',
    path: '/v1/quorum',
    query: noQuery,
    about: {
      id: 'getQuorum',
      summary: 'Read the state of the atomic tier',
      reply: ok('As this member sees it.', quorum),
    },
    handle: ({ member, response }) => replyJson(response, 200, member.quorum()),
  }),
  route({
    method: 'GET',
    path: '/v1/recovery',
    query: noQuery,
    about: {
      id: 'planRecovery',
      summary: 'Say what a recovery would go on from, and may lose',
      reply: ok('Nothing has changed.', recoveryPlan),
    },
    handle({ member, response }) {
      const plan = tierOf(member).recoveryPlan();
      if (!plan) {
        const detail = `There is nothing to recover: the atomic tier is "${member.quorum().state}".`;
        throw new Problem('QUORUM_NOT_LOST', detail);
      }
      replyJson(response, 200, plan);
    },
  }),
  route({
    method: 'POST',
    path: '/v1/recovery',
    query: noQuery,
    about: {
      id: 'recoverQuorum',
      summary: 'Go on without a majority that is lost, which may lose data',
      reply: ok('Calls are served again.', recoveryPlan),
    },
    async handle({ member, response }) {
      if (member.closing.aborted) throw closed();
      replyJson(response, 200, await tierOf(member).recover());
    },
  }),
  route({
    method: 'POST',
    path: '/v1/sync',
    query: syncQuery,
    about: {
      id: 'sync',
      summary: 'Catch up with what a majority has confirmed',
      reply: { status: 204, description: 'This member shows every earlier majority write.' },
    },
    async handle({ member, response, query }) {
      if (member.closing.aborted) throw closed();
      await member.sync(query);
      replyNoContent(response);
    },
  }),
];
