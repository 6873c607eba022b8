import { operations } from '@uncorded/api/internal';
import { readValue } from '../request/body.js';
import { write } from '../request/write.js';
import { replyPage } from '../response/page.js';
import { missing } from '../response/problem.js';
import { replyJson, replyNoContent, replyValue, setExpiryHeader } from '../response/reply.js';
import { serve } from '../routing/route.js';

const { cache } = operations;
const notFound = missing('The cache has no value under this key.');

export const cacheRoutes = [
  serve(cache.page, ({ member, response, name, query }) =>
    replyPage(response, member.store.view('cache', name), query, ([key, value]) => [
      key,
      { key, value },
    ]),
  ),
  serve(cache.get, ({ member, response, name, key, query }) => {
    const view = member.store.view('cache', name);
    const value = query.peek ? view.peek(key) : view.get(key);
    if (value === undefined) throw notFound;
    setExpiryHeader(response, view.expiresAt(key));
    replyValue(response, value);
  }),
  serve(cache.set, async ({ member, response, name, key, query }) => {
    const value = await readValue({ response }, member.store.limits);
    const { ttl, tags } = query;
    await write(member, query, (store) => store.view('cache', name).set(key, value, { ttl, tags }));
    replyNoContent(response);
  }),
  serve(cache.delete, async ({ member, response, name, key, query }) => {
    await write(member, query, (store) => store.view('cache', name).delete(key));
    replyNoContent(response);
  }),
  serve(cache.invalidate, async ({ member, response, name, query }) => {
    await write(member, query, (store) => store.view('cache', name).invalidate(query.tag));
    replyNoContent(response);
  }),
  serve(cache.clear, async ({ member, response, name, query }) => {
    await write(member, query, (store) => store.view('cache', name).clear());
    replyNoContent(response);
  }),
  serve(cache.stats, ({ member, response, name }) =>
    replyJson(response, 200, member.store.view('cache', name).stats()),
  ),
];
