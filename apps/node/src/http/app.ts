import type { IncomingMessage, ServerResponse } from 'node:http';
import { getRequestListener, type HttpBindings } from '@hono/node-server';
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import type { Handler } from 'hono';
import { HonoBase } from 'hono/hono-base';
import type { HttpContext } from './context.js';
import { Gate } from './gate.js';
import { HeldRequests } from './held-requests.js';
import { Problem, replyProblem, unreadableRequest } from './problem.js';
import type { Route } from './route.js';
import { FirstMatchRouter } from './router.js';
import { dashboardRoutes } from './routes/dashboard.js';
import { healthRoutes } from './routes/health.js';
import { legacyRoutes } from './routes/legacy.js';
import { mapRoutes } from './routes/maps.js';
import { metricsRoutes } from './routes/metrics.js';
import { withOpenApi } from './routes/openapi.js';
import { setRoutes } from './routes/sets.js';
import { statusRoutes } from './routes/status.js';
import { transferRoutes } from './routes/transfer.js';
import { watchRoute } from './routes/watch.js';
import { yzmaRoutes } from './routes/yzma.js';
import { pathOf, queryOf } from './target.js';

type Env = { Bindings: HttpBindings };

export const apiRoutes = withOpenApi([
  ...setRoutes,
  ...mapRoutes,
  ...statusRoutes,
  watchRoute,
  ...transferRoutes,
  ...yzmaRoutes,
]);
/** Routes read Node's request, so hono takes only the method from this. */
const anyGet = { method: 'GET' } as Request;
const plainHost = /^[a-z\d._-]+(?::[1-9]\d{3}|:[1-5]\d{4})?$/;
const unusualTarget = /^[^/]|\\|%2e/i;
const methods = ['GET', 'POST', 'PUT', 'DELETE'];

/** Makes the listener for a member's `http.Server`. */
export function createHandler(
  member: HttpContext,
): (request: IncomingMessage, response: ServerResponse) => void {
  const app = createApp(member);
  const gate = new Gate(member);
  const dispatch = (request: Request, bindings: HttpBindings) => {
    try {
      const result = app.fetch(request, bindings);
      return result instanceof Promise
        ? result.catch((error) => fail(member, bindings, error))
        : result;
    } catch (error) {
      // A path that cannot be read fails before hono has a context for its error handler.
      return fail(member, bindings, error);
    }
  };
  const serve = getRequestListener(
    (request, bindings) => dispatch(request, bindings as HttpBindings),
    {
      overrideGlobalObjects: false,
      // Health checks in HTTP/1.0 name no host.
      hostname: 'localhost',
      errorHandler: unreadableRequest,
    },
  );
  return (incoming, outgoing) => {
    if (!gate.passes(incoming, outgoing)) return;
    // The adaptor drains a body that was refused. A read has none, and is a tenth quicker without it.
    if (isPlainGet(incoming)) void dispatch(anyGet, { incoming, outgoing });
    else void serve(incoming, outgoing);
  };
}

/** The adaptor judges any target or host that is less usual. */
function isPlainGet({ method, url, headers }: IncomingMessage): boolean {
  return method === 'GET' && !unusualTarget.test(url!) && plainHost.test(headers.host ?? '');
}

function createApp(member: HttpContext): HonoBase<Env> {
  const app = new HonoBase<Env>({ getPath: (_, options) => pathOf(options!.env!.incoming.url!) });
  app.router = new FirstMatchRouter();
  const held = new HeldRequests(member.closing);
  const routes = [
    dashboardRoutes,
    healthRoutes,
    metricsRoutes,
    member.legacy ? legacyRoutes : [],
    member.api ? apiRoutes : [],
  ];
  for (const route of routes.flat()) {
    app.on(route.method, route.path, handlerFor(route, member, held));
  }
  app.notFound(({ req: { method, path }, env }) => {
    const allowed = methods.filter((other) => app.router.match(other, path)[0].length > 0);
    if (allowed.length === 0) throw noSuchRoute(path, member.api);
    const allow = allowed.join(', ').replace('GET', 'GET, HEAD');
    env.outgoing.setHeader('allow', allow);
    throw new Problem('METHOD_NOT_ALLOWED', `This path does not take ${method}. Use: ${allow}.`);
  });
  app.onError((error, { env }) => fail(member, env, error));
  return app;
}

function fail({ log }: HttpContext, { outgoing }: HttpBindings, error: unknown): Response {
  replyProblem(outgoing, error, log);
  return RESPONSE_ALREADY_SENT;
}

function handlerFor(route: Route, member: HttpContext, held: HeldRequests): Handler<Env> {
  return ({ req, env: { incoming: request, outgoing: response } }) => {
    const name = req.param('name') ?? '';
    const key = req.param('key') ?? '';
    const query = route.query ? queryOf(request.url!, route.query) : {};
    const pending = route.handle({ member, held, request, response, name, key, query });
    return pending instanceof Promise
      ? pending.then(() => RESPONSE_ALREADY_SENT)
      : RESPONSE_ALREADY_SENT;
  };
}

function noSuchRoute(path: string, api: boolean): Problem {
  const detail =
    !api && /^\/(v1|keys|cluster)\//.test(path)
      ? 'This member does not serve the API. Turn it on with the api option.'
      : 'There is no such route. Data is under /v1/maps/{name}/{key} and /v1/sets/{name}/{id}.';
  return new Problem('NO_SUCH_ROUTE', detail);
}
