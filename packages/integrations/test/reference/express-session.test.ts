import { sessionStore } from '@uncorded/integrations/express-session';
import express from 'express';
import session from 'express-session';
import fc from 'fast-check';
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

async function start(stores, options) {
  const { visit, nameOf } = browsers();
  const ids = new Map();
  const describe = (it) => it && { id: nameOf(it.id), ...plain(it) };
  const urls = await Promise.all(
    stores.map((store) =>
      serve(
        express()
          .use(express.json(), session({ store, secret, ...options }))
          .post('/', async (request, response) => {
            const seen = await runActions(request, request.body.actions, describe);
            ids.set(request.body.browser, request.sessionID);
            response.json(seen);
          }),
      ),
    ),
  );
  const calls = {
    get: async (store, id) => plain(await called(store, 'get', id)),
    load: async (store, id) => describe(await called(store, 'load', id)),
    length: (store) => called(store, 'length'),
    clear: (store) => called(store, 'clear'),
    async all(store) {
      // Ours is a list, as express-session's own docs ask.
      const all = await called(store, 'all');
      const entries = Array.isArray(all)
        ? all.map(({ id, ...it }) => [id, it])
        : Object.entries(all);
      return Object.fromEntries(entries.map(([id, it]) => [nameOf(id), plain(it)]));
    },
  };
  return playerOf({ stores, urls, visit, ids, calls });
}

const step = fc.oneof(
  { weight: 6, arbitrary: request },
  {
    weight: 3,
    arbitrary: storeCall('get', 'load', 'expire', 'expire', 'all', 'length', 'destroy', 'clear'),
  },
  { weight: 2, arbitrary: wait },
);

for (const options of [
  { rolling: true, resave: false, saveUninitialized: false, cookie: { maxAge: LIFETIME_MS } },
  { resave: true, saveUninitialized: true, cookie: { maxAge: LIFETIME_MS } },
  { resave: false, saveUninitialized: false, unset: 'destroy' },
]) {
  compareWithReference(`express-session with ${JSON.stringify(options)}`, {
    step,
    stopsDate: true,
    reference: () => start(Array(3).fill(new session.MemoryStore()), options),
    ours: ({ dbs, name }) =>
      start(
        dbs.map((db) => sessionStore(db, { name })),
        options,
      ),
  });
}
