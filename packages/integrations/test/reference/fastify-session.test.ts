import fastifyCookie from '@fastify/cookie';
import fastifySession from '@fastify/session';
import { sessionStore } from '@uncorded/integrations/express-session';
import fc from 'fast-check';
import fastify from 'fastify';
import { serve } from '../members.js';
import { browsers } from './browsers.js';
import { compareWithReference } from './compare.js';
import {
  called,
  LIFETIME_MS,
  plain,
  playerOf,
  request,
  runActions,
  secret,
  storeCall,
  wait,
} from './session-steps.js';

/**
 * Fastify's own store keeps the request's very object, so it also holds what was never saved, and it
 * keeps sessions that have ended. No store outside the process does either.
 */
class CopyingMap extends Map {
  set(id, session) {
    return super.set(id, JSON.stringify(session));
  }

  get(id) {
    const session = JSON.parse(super.get(id) ?? 'null');
    const expires = session?.cookie.expires;
    return expires && Date.parse(expires) <= Date.now() ? null : session;
  }
}

async function start(stores, { cookie, ...options }) {
  const { visit, nameOf } = browsers();
  const ids = new Map();
  function describe(session) {
    if (!session) return null;
    const {
      __fastifySessionMetadata: { generation },
      ...data
    } = plain(session);
    return { generation: nameOf(generation), ...data };
  }
  const urls = await Promise.all(
    stores.map(async (store) => {
      const app = fastify()
        .register(fastifyCookie)
        .register(fastifySession, {
          store,
          secret,
          cookie: { secure: false, ...cookie },
          ...options,
        })
        .post('/', (request) => {
          ids.set(request.body.browser, request.session.sessionStoreId);
          return runActions(request, request.body.actions, describe);
        });
      await app.ready();
      return serve(app.routing);
    }),
  );
  const calls = {
    async get(store, id) {
      const session = describe(await called(store, 'get', id));
      // Ours does not keep it: Fastify works it out anew on each request.
      delete session?.cookie.originalExpires;
      return session;
    },
  };
  return playerOf({ stores, urls, visit, ids, calls });
}

const step = fc.oneof(
  { weight: 7, arbitrary: request },
  { weight: 2, arbitrary: storeCall('get', 'expire', 'destroy') },
  { weight: 2, arbitrary: wait },
);

for (const options of [
  { saveUninitialized: false, cookie: { maxAge: LIFETIME_MS } },
  { rolling: false, cookie: { maxAge: LIFETIME_MS } },
  {},
]) {
  compareWithReference(`@fastify/session with ${JSON.stringify(options)}`, {
    step,
    stopsDate: true,
    reference: () =>
      start(Array(3).fill(new fastifySession.MemoryStore(new CopyingMap())), options),
    ours: ({ dbs, name }) =>
      start(
        dbs.map((db) => sessionStore(db, { name })),
        options,
      ),
  });
}
