import type { ServerResponse } from 'node:http';
import type { Store } from '@uncorded/store';
import * as shapes from '../openapi/shapes.js';
import { readJson } from '../request/body.js';
import { addQuery, deleteQuery, entryQuery, pageQuery, takeQuery } from '../request/queries.js';
import { write } from '../request/write.js';
import { replyPage } from '../response/page.js';
import { Problem } from '../response/problem.js';
import { replyJson, setExpiryHeader } from '../response/reply.js';
import { json, route } from '../routing/route.js';

const setPath = '/v1/sets/:name';
const entryPath = '/v1/sets/:name/:key{.*}';

export const setRoutes = [
  route({
    method: 'POST',
    path: setPath,
    query: addQuery,
    about: {
      id: 'addEntry',
      summary: 'Add a document to a set',
      body: json(shapes.value),
      reply: {
        status: 201,
        description: 'The new entry.',
        content: json(shapes.entry),
        headers: { location: 'The path of the entry.' },
      },
    },
    async handle({ member, request, response, name, query }) {
      const doc = await readJson({ request, response }, member.store.limits);
      const { id, ttl, expiresAt } = query;
      const entry = await write(member, query, (store) => {
        const added = store.set(name).add(doc, { id, ttl, expiresAt });
        // The application's `createId` may have led to an id that was removed.
        if (store.set(name).isRemoved(added.id)) {
          throw new Problem('ID_EXISTS', "This document's id was removed, and an id serves once.");
        }
        // Set now, so that a client whose write is not confirmed still learns the id.
        const escaped = encodeURIComponent(added.id.toWellFormed());
        response.setHeader('location', `/v1/sets/${encodeURIComponent(name)}/${escaped}`);
        return added;
      });
      replyJson(response, 201, entry);
    },
  }),
  route({
    method: 'GET',
    path: setPath,
    query: pageQuery,
    about: {
      id: 'listSet',
      summary: 'List a set',
      reply: { status: 200, description: 'A page, in order of id.', content: json(shapes.setPage) },
    },
    handle: ({ member, response, name, query }) =>
      replyPage(response, member.store.set(name), query, (entry) => [entry.id, entry]),
  }),
  route({
    method: 'GET',
    path: entryPath,
    query: entryQuery,
    about: {
      id: 'getEntry',
      summary: 'Read an entry',
      reply: {
        status: 200,
        description: 'The entry.',
        content: json(shapes.entry),
        headers: shapes.expiryHeader,
      },
    },
    handle({ member, held, response, name, key, query: { wait } }) {
      const set = member.store.set(name);
      const answer = () => {
        setExpiryHeader(response, set.expiresAt(key));
        replyEntry(response, set.get(key));
      };
      if (!wait) return answer();
      const arrival = (signal: AbortSignal) => set.waitForKey(key, { timeout: wait, signal });
      return held.wait(response, arrival, answer);
    },
  }),
  route({
    method: 'DELETE',
    path: entryPath,
    query: deleteQuery,
    about: {
      id: 'removeEntry',
      summary: 'Remove an entry',
      reply: {
        status: 200,
        description: 'The entry that was removed.',
        content: json(shapes.entry),
      },
    },
    handle: async ({ member, response, name, key, query }) =>
      replyEntry(response, await write(member, query, (store) => store.set(name).remove(key))),
  }),
  route({
    method: 'POST',
    path: '/v1/sets/:name/:key{.*}/take',
    query: takeQuery,
    about: {
      id: 'takeEntry',
      summary: 'Take an entry, at most once in the cluster',
      reply: {
        status: 200,
        description: 'The entry, which no other caller gets.',
        content: json(shapes.entry),
      },
    },
    async handle({ member, held, response, name, key, query }) {
      const { timeout, onUnreachable } = query;
      // Closing lets a take finish: an aborted one could remove the entry and return it to nobody.
      const signal = held.hold(response, { endsAtClose: false });
      const take = (store: Store) => store.set(name).take(key, { timeout, onUnreachable, signal });
      replyEntry(response, await write(member, query, take));
    },
  }),
];

function replyEntry(response: ServerResponse, entry: object | undefined): void {
  if (!entry) throw new Problem('NOT_FOUND', 'The set has no entry with this id.');
  replyJson(response, 200, entry);
}
