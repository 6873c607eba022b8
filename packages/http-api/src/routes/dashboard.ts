import { contentSecurityPolicy, page } from '@uncorded/dashboard';
import { inertHeaders, reply } from '../response/reply.js';
import type { Route } from '../routing/route.js';

/** Browsers name HTML. Health checks and curl take anything, or say nothing. */
const acceptsHtml = /(?:^|,)\s*text\/html\s*(?:$|,|;(?!\s*q=0(?:\.0*)?\s*(?:$|,)))/i;

const headers = {
  ...inertHeaders,
  'content-type': 'text/html; charset=utf-8',
  'content-length': page.length,
  'cache-control': 'no-store',
  'content-security-policy': contentSecurityPolicy,
  'cross-origin-opener-policy': 'same-origin',
  'x-frame-options': 'DENY',
};

/** The page holds no data, so it needs no token: it asks for one when the API does. */
export const dashboardRoutes: Route[] = [
  {
    method: 'GET',
    path: '/',
    handle({ member, request, response }) {
      if (member.api && acceptsHtml.test(request.headers.accept ?? '')) {
        response.writeHead(200, headers).end(page);
      } else reply(response, 200, 'text/plain; charset=utf-8', 'uncorded\n');
    },
  },
];
