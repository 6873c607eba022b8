import type * as z from 'zod';
import * as shapes from '../openapi/shapes.js';
import { deleteByQuery, keysByQuery } from '../request/queries.js';
import { write } from '../request/write.js';
import { replyJson } from '../response/reply.js';
import { json, type Route, route } from '../routing/route.js';
import { invalidQuery } from '../routing/target.js';
import type { KeyedFamily } from './keyed-family.js';

/** An index is a function, so only a member whose application gave it can answer these. */
export function indexRoutes({ kind, noun, segment, ids }: KeyedFamily): Route[] {
  const path = `/v1/indexes/${segment}/:name`;
  return [
    route({
      method: 'GET',
      path,
      query: keysByQuery,
      about: {
        id: ids.keysBy,
        summary: `Find a ${noun}'s keys by an index`,
        reply: { status: 200, description: 'All of them.', content: json(shapes.indexedKeys) },
      },
      handle({ member, response, name, query }) {
        replyJson(response, 200, {
          keys: member.store.view(kind, name).keysBy(...lookupOf(query)),
        });
      },
    }),
    route({
      method: 'DELETE',
      path,
      query: deleteByQuery,
      about: {
        id: ids.deleteBy,
        summary: `Delete a ${noun}'s keys by an index`,
        reply: { status: 200, description: 'How many went.', content: json(shapes.deletedCount) },
      },
      async handle({ member, response, name, query }) {
        const deleted = await write(member, query, (store) =>
          store.view(kind, name).deleteBy(...lookupOf(query)),
        );
        replyJson(response, 200, { deleted });
      },
    }),
  ];
}

function lookupOf({ index, term }: z.output<typeof keysByQuery>): [string, string] {
  if (index === undefined) throw invalidQuery('index', 'is missing');
  if (term === undefined) throw invalidQuery('term', 'is missing');
  return [index, term];
}
