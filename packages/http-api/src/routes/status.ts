import type { Health } from '@uncorded/client/internal';
import type { StatsReport } from '@uncorded/client/protocol';
import * as shapes from '../openapi/shapes.js';
import { collectionsQuery, noQuery } from '../request/queries.js';
import { replyJson } from '../response/reply.js';
import { json, route } from '../routing/route.js';

export const statusRoutes = [
  route({
    method: 'GET',
    path: '/v1/collections',
    query: collectionsQuery,
    about: {
      id: 'listCollections',
      summary: 'List the collections',
      reply: {
        status: 200,
        description: 'Those that are open or hold data, by name.',
        content: json(shapes.collections),
      },
    },
    handle({ member, response, query: { kind = 'all' } }) {
      const all = member.store.collections();
      replyJson(response, 200, kind === 'all' ? all : all.filter((it) => it.kind === kind));
    },
  }),
  route({
    method: 'GET',
    path: '/v1/members',
    query: noQuery,
    about: {
      id: 'listMembers',
      summary: 'List the members',
      reply: {
        status: 200,
        description: 'Those that it knows, itself first.',
        content: json(shapes.members),
      },
    },
    handle: ({ member, response }) => replyJson(response, 200, member.members()),
  }),
  // Always 200: a balancer that probed it would otherwise drop a sound member for a peer's fault.
  route({
    method: 'GET',
    path: '/v1/health',
    query: noQuery,
    about: {
      id: 'getHealth',
      summary: 'Read what is wrong with the cluster, and what to do',
      reply: {
        status: 200,
        description: 'As this member sees it. Whatever it finds, the HTTP status is 200.',
        content: json(shapes.health),
      },
    },
    handle: ({ member, response }) => replyJson(response, 200, member.health() satisfies Health),
  }),
  route({
    method: 'GET',
    path: '/v1/stats',
    query: noQuery,
    about: {
      id: 'getStats',
      summary: 'Read counters, gauges and the state of each peer',
      reply: {
        status: 200,
        description: 'The figures of this member.',
        content: json(shapes.stats),
      },
    },
    handle: ({ member, response }) =>
      replyJson(response, 200, member.stats() satisfies StatsReport),
  }),
];
