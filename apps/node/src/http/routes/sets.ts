import type { ServerResponse } from 'node:http';
import { readJson } from '../body.js';
import { replyPage } from '../page.js';
import { Problem } from '../problem.js';
import { replyJson } from '../reply.js';
import { route } from '../route.js';
import { addQuery, entryQuery, noQuery, pageQuery } from '../schemas.js';
import { write } from '../write.js';

const setPath = '/v1/sets/:name';
const entryPath = '/v1/sets/:name/:key{.*}';

export const setRoutes = [
  route({
    method: 'POST',
    path: setPath,
    query: addQuery,
    async handle({ member, request, response, name, query }) {
      const doc = await readJson(request, member.store.limits);
      const entry = write(member, (store) => store.set(name).add(doc, query));
      // The application's `createId` may have led to an id that was removed.
      if (member.store.set(name).isRemoved(entry.id)) {
        throw new Problem('ID_EXISTS', "This document's id was removed, and an id serves once.");
      }
      const id = encodeURIComponent(String(entry.id).toWellFormed());
      response.setHeader('location', `/v1/sets/${encodeURIComponent(name)}/${id}`);
      replyJson(response, 201, entry);
    },
  }),
  route({
    method: 'GET',
    path: setPath,
    query: pageQuery,
    handle: ({ member, response, name, query }) =>
      replyPage(response, member.store.set(name), query, (entry) => [String(entry.id), entry]),
  }),
  route({
    method: 'GET',
    path: entryPath,
    query: entryQuery,
    handle({ member, held, response, name, key, query: { wait } }) {
      const set = member.store.set(name);
      if (!wait) return replyEntry(response, set.get(key));
      return held
        .wait(response, (signal) => set.waitFor(key, { timeout: wait, signal }))
        .then((entry) => replyEntry(response, entry));
    },
  }),
  route({
    method: 'DELETE',
    path: entryPath,
    query: noQuery,
    handle: ({ member, response, name, key }) =>
      replyEntry(
        response,
        write(member, (store) => store.set(name).remove(key)),
      ),
  }),
];

function replyEntry(response: ServerResponse, entry: object | undefined): void {
  if (!entry) throw new Problem('NOT_FOUND', 'The set has no entry with this id.');
  replyJson(response, 200, entry);
}
