import type { ServerResponse } from 'node:http';
import * as shapes from '../openapi/shapes.js';
import { readValue } from '../request/body.js';
import { deleteQuery, pageQuery, putQuery, valueQuery } from '../request/queries.js';
import { write } from '../request/write.js';
import { replyPage } from '../response/page.js';
import { Problem } from '../response/problem.js';
import { reply, replyJson, replyNoContent, setExpiryHeader } from '../response/reply.js';
import { json, route } from '../routing/route.js';

const mapPath = '/v1/maps/:name';
const valuePath = '/v1/maps/:name/:key{.*}';

const valueContent = { ...json(shapes.value), 'application/octet-stream': undefined };

export const mapRoutes = [
  route({
    method: 'GET',
    path: mapPath,
    query: pageQuery,
    about: {
      id: 'listMap',
      summary: 'List a map',
      reply: {
        status: 200,
        description: 'A page, in order of key.',
        content: json(shapes.mapPage),
      },
    },
    handle: ({ member, response, name, query }) =>
      replyPage(response, member.store.map(name), query, ([key, value]) => [key, { key, value }]),
  }),
  route({
    method: 'GET',
    path: valuePath,
    query: valueQuery,
    about: {
      id: 'getValue',
      summary: 'Read a value',
      reply: {
        status: 200,
        description: 'The value, or with `siblings` a list of `{ value, ts }`.',
        content: valueContent,
        headers: shapes.expiryHeader,
      },
    },
    handle({ member, held, response, name, key, query: { wait, siblings } }) {
      const map = member.store.map(name);
      const answer = () => {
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
      id: 'setValue',
      summary: 'Write a value',
      body: valueContent,
      reply: { status: 204, description: 'Written.' },
    },
    async handle({ member, request, response, name, key, query }) {
      const value = await readValue({ request, response }, member.store.limits);
      const { ttl, expiresAt } = query;
      await write(member, query, (store) => store.map(name).set(key, value, { ttl, expiresAt }));
      replyNoContent(response);
    },
  }),
  route({
    method: 'DELETE',
    path: valuePath,
    query: deleteQuery,
    about: {
      id: 'deleteValue',
      summary: 'Delete a key',
      reply: {
        status: 204,
        description: 'The key is gone.',
        headers: { 'uncorded-existed': 'Whether this member showed the key: true or false.' },
      },
    },
    async handle({ member, response, name, key, query }) {
      // Set at once, so that a client whose write is not confirmed learns it too.
      await write(member, query, (store) => {
        response.setHeader('uncorded-existed', String(store.map(name).delete(key)));
      });
      replyNoContent(response);
    },
  }),
];

function replyValue(response: ServerResponse, value: unknown): void {
  if (value === undefined) throw notFound();
  if (value instanceof Uint8Array) reply(response, 200, 'application/octet-stream', value);
  else replyJson(response, 200, value);
}

function replySiblings(response: ServerResponse, siblings: readonly object[]): void {
  if (siblings.length === 0) throw notFound();
  replyJson(response, 200, siblings);
}

function notFound(): Problem {
  return new Problem('NOT_FOUND', 'The map has no value under this key.');
}
