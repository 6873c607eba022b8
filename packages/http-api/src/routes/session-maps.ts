import * as shapes from '../openapi/shapes.js';
import { putQuery } from '../request/queries.js';
import { write } from '../request/write.js';
import { replyNoContent, setExpiryHeader } from '../response/reply.js';
import { route } from '../routing/route.js';
import { keyedRoutes, notFound } from './keyed.js';

export const sessionMapRoutes = [
  ...keyedRoutes({
    kind: 'session-map',
    noun: 'session map',
    segment: 'session-maps',
    ids: {
      list: 'listSessionMap',
      get: 'getSession',
      set: 'setSession',
      delete: 'deleteSession',
      keysBy: 'findSessions',
      deleteBy: 'deleteSessions',
    },
  }),
  route({
    method: 'POST',
    path: '/v1/session-maps/:name/:key{.*}/touch',
    query: putQuery,
    about: {
      id: 'touchSession',
      summary: "Lengthen a session's life",
      reply: { status: 204, description: 'It is there.', headers: shapes.expiryHeader },
    },
    async handle({ member, response, name, key, query }) {
      const { ttl, expiresAt } = query;
      await write(member, query, (store) => {
        const sessions = store.view('session-map', name);
        if (!sessions.touch(key, { ttl, expiresAt })) throw notFound();
        setExpiryHeader(response, sessions.expiresAt(key));
      });
      replyNoContent(response);
    },
  }),
];
