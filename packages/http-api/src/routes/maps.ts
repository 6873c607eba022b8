import { operations } from '@uncorded/api/internal';
import { readValue } from '../request/body.js';
import { write } from '../request/write.js';
import { replyPage } from '../response/page.js';
import type { Responder } from '../response/part.js';
import { missing, Problem } from '../response/problem.js';
import { replyJson, replyNoContent, replyValue, setExpiryHeader } from '../response/reply.js';
import { type Route, serve } from '../routing/route.js';

const notFound = missing('The map has no value under this key.');

export const mapRoutes = [
  ...keyedRoutes('map', operations.map),
  ...keyedRoutes('session-map', operations.sessionMap),
  serve(operations.sessionMap.touch, async ({ member, response, name, key, query }) => {
    const { ttl, expiresAt } = query;
    await write(member, query, (store) => {
      const sessions = store.view('session-map', name);
      if (!sessions.touch(key, { ttl, expiresAt })) throw notFound;
      setExpiryHeader(response, sessions.expiresAt(key));
    });
    replyNoContent(response);
  }),
];

/** What maps and session maps have in common. */
function keyedRoutes(kind: 'map' | 'session-map', keyed: typeof operations.map): Route[] {
  return [
    serve(keyed.page, ({ member, response, name, query }) =>
      replyPage(response, member.store.view(kind, name), query, ([key, value]) => [
        key,
        { key, value },
      ]),
    ),
    serve(keyed.get, ({ member, held, response, name, key, query: { wait, siblings } }) => {
      const map = member.store.view(kind, name);
      const answer = () => {
        if ('isDeleted' in map && map.isDeleted(key)) throw keyDeleted();
        setExpiryHeader(response, map.expiresAt(key));
        if (siblings) replySiblings(response, map.siblings(key));
        else replyValue(response, found(map.get(key)));
      };
      if (!wait || map.has(key)) return answer();
      const arrival = (signal: AbortSignal) => map.waitForKey(key, { timeout: wait, signal });
      return held.wait(response, arrival, answer);
    }),
    serve(keyed.set, async ({ member, response, name, key, query }) => {
      const value = await readValue({ response }, member.store.limits);
      const { ttl, expiresAt } = query;
      await write(member, query, (store) => {
        if (store.view(kind, name).set(key, value, { ttl, expiresAt }) === false)
          throw keyDeleted();
      });
      replyNoContent(response);
    }),
    serve(keyed.delete, async ({ member, response, name, key, query }) => {
      // Set at once, so that a client whose write is not confirmed learns it too.
      await write(member, query, (store) => {
        response.setHeader('uncorded-existed', String(store.view(kind, name).delete(key)));
      });
      replyNoContent(response);
    }),
    // An index is a function, so only a member whose application gave it can answer these two.
    serve(keyed.keysBy, ({ member, response, name, query: { index, term } }) =>
      replyJson(response, 200, { keys: member.store.view(kind, name).keysBy(index, term) }),
    ),
    serve(keyed.deleteBy, async ({ member, response, name, query }) => {
      const deleted = await write(member, query, (store) =>
        store.view(kind, name).deleteBy(query.index, query.term),
      );
      replyJson(response, 200, { deleted });
    }),
  ];
}

function found(value: unknown): unknown {
  if (value === undefined) throw notFound;
  return value;
}

function replySiblings(response: Responder, siblings: readonly object[]): void {
  if (siblings.length === 0) throw notFound;
  replyJson(response, 200, siblings);
}

const keyDeleted = () =>
  new Problem('KEY_DELETED', 'This key was deleted, and cannot be set again. Use a new one.');
