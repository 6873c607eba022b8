import { operations } from '@uncorded/api/internal';
import type { Store } from '@uncorded/store';
import { readJson } from '../request/body.js';
import { write } from '../request/write.js';
import { replyPage } from '../response/page.js';
import type { Responder } from '../response/part.js';
import { missing, Problem } from '../response/problem.js';
import { replyJson, setExpiryHeader } from '../response/reply.js';
import { serve } from '../routing/route.js';

const notFound = missing('The set has no entry with this id.');

export const setRoutes = [
  serve(operations.set.add, async ({ member, response, name, query }) => {
    const doc = await readJson({ response }, member.store.limits);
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
  }),
  serve(operations.set.page, ({ member, response, name, query }) =>
    replyPage(response, member.store.set(name), query, (entry) => [entry.id, entry]),
  ),
  serve(operations.set.get, ({ member, held, response, name, key, query: { wait } }) => {
    const set = member.store.set(name);
    const answer = () => {
      setExpiryHeader(response, set.expiresAt(key));
      replyEntry(response, set.get(key));
    };
    if (!wait) return answer();
    const arrival = (signal: AbortSignal) => set.waitForKey(key, { timeout: wait, signal });
    return held.wait(response, arrival, answer);
  }),
  serve(operations.set.delete, async ({ member, response, name, key, query }) =>
    replyEntry(response, await write(member, query, (store) => store.set(name).remove(key))),
  ),
  serve(operations.set.take, async ({ member, held, response, name, key, query }) => {
    const { timeout, onUnreachable } = query;
    // Closing lets a take finish: an aborted one could remove the entry and return it to nobody.
    const signal = held.hold(response, { endsAtClose: false });
    const take = (store: Store) => store.set(name).take(key, { timeout, onUnreachable, signal });
    replyEntry(response, await write(member, query, take));
  }),
];

function replyEntry(response: Responder, entry: object | undefined): void {
  if (!entry) throw notFound;
  replyJson(response, 200, entry);
}
