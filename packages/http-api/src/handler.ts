import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { Gate } from './access/gate.js';
import { isFromOwnHost } from './access/own-host.js';
import type { HttpContext } from './context.js';
import { HeldRequests } from './request/held-requests.js';
import { Problem, replyProblem } from './response/problem.js';
import { atomicRoutes } from './routes/atomic.js';
import { batchRoute } from './routes/batch.js';
import { cacheRoutes } from './routes/caches.js';
import { counterRoutes } from './routes/counters.js';
import { dashboardRoutes } from './routes/dashboard.js';
import { healthRoutes } from './routes/health.js';
import { legacyRoutes } from './routes/legacy.js';
import { limiterRoutes } from './routes/limiters.js';
import { mapRoutes } from './routes/maps.js';
import { metricsRoutes } from './routes/metrics.js';
import { presenceRoutes } from './routes/presence.js';
import { quorumRoutes } from './routes/quorum.js';
import { setAsideRoutes } from './routes/set-aside.js';
import { setRoutes } from './routes/sets.js';
import { statusRoutes } from './routes/status.js';
import { topicRoutes } from './routes/topics.js';
import { transferRoutes } from './routes/transfer.js';
import { watchRoute } from './routes/watch.js';
import { yzmaRoutes } from './routes/yzma.js';
import { onceReady } from './routing/once-ready.js';
import { isOperatorPath } from './routing/paths.js';
import type { Route } from './routing/route.js';
import { Router } from './routing/router.js';
import { pathOf, targetIn } from './routing/target.js';

const loneRoutes = [
  ...[...setRoutes, ...mapRoutes, ...counterRoutes, ...cacheRoutes].map(onceReady),
  ...presenceRoutes.map(onceReady),
  ...topicRoutes,
  ...atomicRoutes,
  ...limiterRoutes,
  ...quorumRoutes,
  ...setAsideRoutes,
  ...statusRoutes,
  watchRoute,
  ...transferRoutes,
  ...yzmaRoutes,
];

export const apiRoutes = [batchRoute(loneRoutes), ...loneRoutes];

/** Makes the listener for a member's `http.Server`. */
export function createHandler(member: HttpContext): RequestListener {
  const gate = new Gate(member);
  const held = new HeldRequests(member.closing);
  const routerWith = (routes: readonly Route[]) =>
    new Router([
      ...dashboardRoutes,
      ...healthRoutes,
      ...metricsRoutes,
      ...(member.legacy ? legacyRoutes : []),
      ...routes,
    ]);
  const forAll = routerWith(member.api ? apiRoutes : []);
  const forOwnHost =
    member.api || member.apiElsewhere
      ? undefined
      : routerWith(apiRoutes.filter(({ path }) => isOperatorPath(path)));

  function dispatch(request: IncomingMessage, response: ServerResponse): void | Promise<void> {
    if (!gate.passes(request, response)) return;
    const path = pathOf(request);
    const router = forOwnHost && isFromOwnHost(request) ? forOwnHost : forAll;
    const match = router.match(request.method!, path);
    if (!match) {
      const allow = router.methodsOf(path).join(', ');
      if (!allow) throw noSuchRoute(member, request, path);
      response.setHeader('allow', allow);
      const detail = `This path does not take ${request.method}. Use: ${allow}.`;
      throw new Problem('METHOD_NOT_ALLOWED', detail);
    }
    const { name, key, query } = targetIn(request.url!, match);
    const mayReadData = member.api && !gate.admitsOnlyAsOperator(request, path);
    return match.route.handle({ member, held, request, response, mayReadData, name, key, query });
  }

  return (request, response) => {
    const fail = (error: unknown) => replyProblem(response, error, member.log);
    try {
      dispatch(request, response)?.catch(fail);
    } catch (error) {
      fail(error);
    }
  };
}

function noSuchRoute(member: HttpContext, request: IncomingMessage, path: string): Problem {
  const detail =
    !member.api && /^\/(v1|keys|cluster)\//.test(path)
      ? whereToAsk(member, request, path)
      : 'There is no such route. Data is under /v1/maps/{name}/{key} and /v1/sets/{name}/{id}.';
  return new Problem('NO_SUCH_ROUTE', detail);
}

function whereToAsk(member: HttpContext, request: IncomingMessage, path: string): string {
  if (member.apiElsewhere) {
    const address = isFromOwnHost(request) && member.apiElsewhere();
    return `This member serves the API on its apiBind address. Ask ${address || 'there'}.`;
  }
  const instead = isOperatorPath(path) ? ", or ask from the member's own host" : '';
  return `This member does not serve the API. Turn it on with the api option${instead}.`;
}
