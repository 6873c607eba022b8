import fastifyCookie from '@fastify/cookie';
import fastifySession from '@fastify/session';
import express from 'express';
import expressSession from 'express-session';
import fastify from 'fastify';

const secret = 'a secret of at least thirty-two characters';
const call = (session, method) =>
  new Promise((resolve, reject) => session[method]((error) => (error ? reject(error) : resolve())));

/** The same routes in either framework. A request with `?hold` waits in `hold()` once it has its session. */
function answererOf(store, hold) {
  const routes = {
    me() {},
    async login(request, { user }) {
      await call(request.session, 'regenerate');
      Object.assign(request.session, { userId: user, role: 'admin' });
    },
    set: (request, { hold, ...fields }) => Object.assign(request.session, fields),
    lifetime({ session }, { ms }) {
      session.cookie.maxAge = Number(ms);
    },
    regenerate: (request) => call(request.session, 'regenerate'),
    reload: (request) => call(request.session, 'reload'),
    logout: (request) => call(request.session, 'destroy'),
    everywhere: (request) => store.destroyByUser(request.session.userId),
  };
  return async (request) => {
    if ('hold' in request.query) await hold();
    await routes[request.params.route](request, request.query);
    const { userId, role, note } = request.session ?? {};
    return { userId, role, note };
  };
}

/** Each gives a request listener, with rolling sessions. */
export const sites = {
  async express(store, { hold, maxAge = 3_600_000, resave = false } = {}) {
    const answer = answererOf(store, hold);
    const options = { rolling: true, saveUninitialized: false, cookie: { maxAge } };
    return express()
      .use(expressSession({ store, secret, resave, ...options }))
      .get('/:route', async (request, response) => response.json(await answer(request)))
      .use((error, _request, response, _next) => response.status(500).json({ code: error.code }));
  },
  'express with resave': (store, options) => sites.express(store, { ...options, resave: true }),
  async fastify(store, { hold, maxAge = 3_600_000 } = {}) {
    const cookie = { maxAge, secure: false };
    const app = fastify()
      .register(fastifyCookie)
      .register(fastifySession, { store, secret, cookie, saveUninitialized: false })
      .get('/:route', answererOf(store, hold));
    await app.ready();
    return app.routing;
  },
};

/** Sends the cookie that its login gave it, whatever later responses say. */
export async function logIn(url, user = 'ann') {
  const response = await fetch(`${url}/login?user=${user}`);
  if (!response.ok) throw new Error(`The login failed: ${await response.text()}`);
  await response.arrayBuffer();
  const cookie = response.headers.getSetCookie().at(-1).split(';')[0];
  return async (url, path = 'me') =>
    (await fetch(`${url}/${path}`, { headers: { cookie } })).json();
}
