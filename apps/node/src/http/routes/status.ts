import { replyJson } from '../reply.js';
import { route } from '../route.js';
import { noQuery } from '../schemas.js';

export const statusRoutes = [
  route({
    method: 'GET',
    path: '/v1/collections',
    query: noQuery,
    handle: ({ member, response }) => replyJson(response, 200, member.store.collections()),
  }),
  route({
    method: 'GET',
    path: '/v1/members',
    query: noQuery,
    handle: ({ member, response }) => replyJson(response, 200, member.members()),
  }),
  route({
    method: 'GET',
    path: '/v1/stats',
    query: noQuery,
    handle: ({ member, response }) => replyJson(response, 200, member.stats()),
  }),
];
