import { operations } from '@uncorded/api/internal';
import type { Count, Counters, Store } from '@uncorded/store';
import { write } from '../request/write.js';
import { sendPage } from '../response/page.js';
import { Problem } from '../response/problem.js';
import { replyJson, replyNoContent } from '../response/reply.js';
import { serve } from '../routing/route.js';

export const counterRoutes = [
  serve(
    operations.counters.page,
    async ({ member, response, name, query: { window, ...query } }) => {
      const page = await (await heldCounters(member.store, name, window)).page(query);
      sendPage(response, page, ([key, count]) => [key, { key, ...shown(count) }]);
    },
  ),
  serve(
    operations.counters.busiest,
    async ({ member, response, name, query: { window, ...query } }) => {
      const counters = await heldCounters(member.store, name, window);
      const all = new Set([counters.window, ...(await counters.heldWindows())]);
      const { items, isComplete } = await counters.busiest(query);
      const counts = items.map(([key, count]) => ({ key, ...shown(count) }));
      const windows = [...all].map((it) => (it === Infinity ? 'never' : String(it)));
      replyJson(response, 200, { items: counts, isComplete, ...(all.size > 1 && { windows }) });
    },
  ),
  serve(operations.counters.get, async ({ member, response, name, key, query }) =>
    replyJson(
      response,
      200,
      shown((await heldCounters(member.store, name, query.window)).get(key)),
    ),
  ),
  serve(operations.counters.increment, async ({ member, response, name, key, query }) => {
    const count = await write(member, query, (store) =>
      countersOf(store, name, query.window).increment(key, query.by),
    );
    replyJson(response, 200, shown(count));
  }),
  serve(operations.counters.reset, async ({ member, response, name, key, query }) => {
    const counters = await heldCounters(member.store, name, query.window);
    await write(member, query, () => counters.reset(key));
    replyNoContent(response);
  }),
];

/** Counts that a member with another `window` has made can be read and reset, but not added to. */
async function heldCounters(store: Store, name: string, window: number | undefined) {
  const counters = store.view('counters', name, window === undefined ? undefined : { window });
  const isOther = window !== undefined && window !== counters.window;
  if (isOther && (await counters.heldWindows()).includes(window)) return counters.inWindow(window);
  return countersOf(store, name, window);
}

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
