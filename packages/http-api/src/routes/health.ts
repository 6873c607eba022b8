import { reply } from '../response/reply.js';
import type { Route } from '../routing/route.js';

const text = 'text/plain; charset=utf-8';

/** Always served. They ignore the query, to which load balancers add their own parameters. */
export const healthRoutes: Route[] = [
  {
    method: 'GET',
    path: '/healthz',
    handle: ({ response }) => reply(response, 200, text, 'ok\n'),
  },
  {
    method: 'GET',
    path: '/readyz',
    handle({ member, response }) {
      if (member.isReady() && !member.closing.aborted) reply(response, 200, text, 'ready\n');
      else reply(response, 503, text, 'not ready\n');
    },
  },
  // Reached only while the member takes no links. A 404 would make it look like an original Uncorded.
  {
    method: 'GET',
    path: '/link',
    handle: ({ response }) => reply(response, 503, text, 'no link\n'),
  },
];
