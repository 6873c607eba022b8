import type { Count, Counters, Store } from '@uncorded/store';
import { httpLimits } from '../limits.js';
import * as shapes from '../openapi/shapes.js';
import {
  busiestQuery,
  countersPageQuery,
  countQuery,
  incrementQuery,
  resetQuery,
} from '../request/queries.js';
import { write } from '../request/write.js';
import { sendPage } from '../response/page.js';
import { Problem } from '../response/problem.js';
import { replyJson, replyNoContent } from '../response/reply.js';
import { json, ok, route } from '../routing/route.js';

const countersPath = '/v1/counters/:name';
const countPath = `${countersPath}/:key{.*}`;

const countReply = {
  status: 200,
  description: 'The count in the present window.',
  content: json(shapes.windowCount),
};

export const counterRoutes = [
  route({
    method: 'GET',
    path: countersPath,
    query: countersPageQuery,
    about: {
      id: 'listCounters',
      summary: 'List the counts of the present window',
      reply: {
        status: 200,
        description: 'A page, in order of key.',
        content: json(shapes.countersPage),
      },
    },
    async handle({ member, response, name, query: { window, ...query } }) {
      const options = { limit: httpLimits.defaultPageItems, ...query };
      const page = await countersOf(member.store, name, window).page(options);
      sendPage(response, page, ([key, count]) => [key, { key, ...shown(count) }]);
    },
  }),
  route({
    method: 'GET',
    path: '/v1/busiest/counters/:name',
    query: busiestQuery,
    about: {
      id: 'listBusiest',
      summary: 'List the highest counts of the present window',
      reply: ok('The highest first.', shapes.busiest),
    },
    async handle({ member, response, name, query: { window, ...query } }) {
      const { items, isComplete } = await countersOf(member.store, name, window).busiest(query);
      const counts = items.map(([key, count]) => ({ key, ...shown(count) }));
      replyJson(response, 200, { items: counts, isComplete });
    },
  }),
  route({
    method: 'GET',
    path: countPath,
    query: countQuery,
    about: { id: 'getCount', summary: 'Read a count', reply: countReply },
    handle: ({ member, response, name, key, query }) =>
      replyJson(response, 200, shown(countersOf(member.store, name, query.window).get(key))),
  }),
  route({
    method: 'POST',
    path: `${countPath}/increment`,
    query: incrementQuery,
    about: { id: 'increment', summary: 'Add to a count', reply: countReply },
    async handle({ member, response, name, key, query }) {
      const count = await write(member, query, (store) =>
        countersOf(store, name, query.window).increment(key, query.by),
      );
      replyJson(response, 200, shown(count));
    },
  }),
  route({
    method: 'DELETE',
    path: countPath,
    query: resetQuery,
    about: {
      id: 'resetCount',
      summary: 'Reset a count',
      reply: { status: 204, description: 'The increments that this member had seen are gone.' },
    },
    async handle({ member, response, name, key, query }) {
      await write(member, query, (store) => countersOf(store, name, query.window).reset(key));
      replyNoContent(response);
    },
  }),
];

function countersOf(store: Store, name: string, window: number | undefined): Counters {
  if (window === undefined) return store.view('counters', name);
  const counters = store.view('counters', name, { window });
  if (counters.window === window) return counters;
  const detail = `These counters are open here with a window of ${counters.window} ms. Give that one, or none.`;
  throw new Problem('COLLECTION_MISMATCH', detail);
}

/** JSON has no `Infinity`. */
const shown = ({ count, resetAt }: Count) =>
  resetAt === Infinity ? { count } : { count, resetAt };
