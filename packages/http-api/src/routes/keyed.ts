import type { ServerResponse } from 'node:http';
import { isUint8Array } from 'node:util/types';
import * as shapes from '../openapi/shapes.js';
import { readValue } from '../request/body.js';
import { deleteQuery, pageQuery, putQuery, valueQuery } from '../request/queries.js';
import { write } from '../request/write.js';
import { replyPage } from '../response/page.js';
import { Problem } from '../response/problem.js';
import { reply, replyJson, replyNoContent, setExpiryHeader } from '../response/reply.js';
import { json, type Route, route } from '../routing/route.js';
import { indexRoutes } from './indexes.js';
import type { KeyedFamily } from './keyed-family.js';

/** The routes that maps and session maps have in common. */
export function keyedRoutes(family: KeyedFamily): Route[] {
  const { kind, noun, segment, ids } = family;
  const path = `/v1/${segment}/:name`;
  const valuePath = `${path}/:key{.*}`;
  return [
    route({
      method: 'GET',
      path: path,
      query: pageQuery,
      about: {
        id: ids.list,
        summary: `List a ${noun}`,
        reply: {
          status: 200,
          description: 'A page, in order of key.',
          content: json(shapes.mapPage),
        },
      },
      handle: ({ member, response, name, query }) =>
        replyPage(response, member.store.view(kind, name), query, ([key, value]) => [
          key,
          { key, value },
        ]),
    }),
    route({
      method: 'GET',
      path: valuePath,
      query: valueQuery,
      about: {
        id: ids.get,
        summary: `Read a ${noun}'s value`,
        reply: {
          status: 200,
          description: 'The value, or with `siblings` a list of `{ value, ts }`.',
          content: shapes.valueContent,
          headers: shapes.expiryHeader,
        },
      },
      handle({ member, held, response, name, key, query: { wait, siblings } }) {
        const map = member.store.view(kind, name);
        const answer = () => {
          if ('isDeleted' in map && map.isDeleted(key)) throw keyDeleted();
          setExpiryHeader(response, map.expiresAt(key));
          if (siblings) replySiblings(response, map.siblings(key));
          else replyValue(response, map.get(key));
        };
        if (!wait || map.has(key)) return answer();
        const arrival = (signal: AbortSignal) => map.waitForKey(key, { timeout: wait, signal });
        return held.wait(response, arrival, answer);
      },
    }),
    route({
      method: 'PUT',
      path: valuePath,
      query: putQuery,
      about: {
        id: ids.set,
        summary: `Write a ${noun}'s value`,
        body: shapes.valueContent,
        reply: { status: 204, description: 'Written.' },
      },
      async handle({ member, request, response, name, key, query }) {
        const value = await readValue({ request, response }, member.store.limits);
        const { ttl, expiresAt } = query;
        await write(member, query, (store) => {
          if (store.view(kind, name).set(key, value, { ttl, expiresAt }) === false)
            throw keyDeleted();
        });
        replyNoContent(response);
      },
    }),
    route({
      method: 'DELETE',
      path: valuePath,
      query: deleteQuery,
      about: {
        id: ids.delete,
        summary: `Delete a ${noun}'s key`,
        reply: {
          status: 204,
          description: 'The key is gone.',
          headers: { 'uncorded-existed': 'Whether this member showed the key: true or false.' },
        },
      },
      async handle({ member, response, name, key, query }) {
        // Set at once, so that a client whose write is not confirmed learns it too.
        await write(member, query, (store) => {
          response.setHeader('uncorded-existed', String(store.view(kind, name).delete(key)));
        });
        replyNoContent(response);
      },
    }),
    ...indexRoutes(family),
  ];
}

function replyValue(response: ServerResponse, value: unknown): void {
  if (value === undefined) throw notFound();
  if (isUint8Array(value)) reply(response, 200, 'application/octet-stream', value);
  else replyJson(response, 200, value);
}

function replySiblings(response: ServerResponse, siblings: readonly object[]): void {
  if (siblings.length === 0) throw notFound();
  replyJson(response, 200, siblings);
}

export function notFound(): Problem {
  return new Problem('NOT_FOUND', 'The map has no value under this key.');
}

function keyDeleted(): Problem {
  return new Problem(
    'KEY_DELETED',
    'This key was deleted, and cannot be set again. Use a new one.',
  );
}
