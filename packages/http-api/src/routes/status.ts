import type { Health, StatsReport } from '@uncorded/api/internal';
import { DEFAULT_CONFIRM_MS, operations } from '@uncorded/api/internal';
import { openApiDocument } from '../openapi/document.js';
import { replyJson } from '../response/reply.js';
import { serve } from '../routing/route.js';

export const statusRoutes = [
  serve(operations.store.list, ({ member, response, query: { kind = 'all' } }) => {
    const all = member.store.collections();
    replyJson(response, 200, kind === 'all' ? all : all.filter((it) => it.kind === kind));
  }),
  serve(operations.member.members, ({ member, response }) =>
    replyJson(response, 200, member.members()),
  ),
  serve(operations.member.health, ({ member, response }) =>
    replyJson(response, 200, member.health() satisfies Health),
  ),
  serve(operations.member.stats, ({ member, response, mayReadData }) => {
    const stats = member.stats();
    // Their names are the application's data.
    if (!mayReadData) {
      stats.topics = { ...stats.topics, topics: [] };
      stats.store = { ...stats.store, caches: {} };
      stats.limiters = { ...stats.limiters, open: [] };
      stats.presence = { ...stats.presence, names: [] };
    }
    replyJson(response, 200, stats satisfies StatsReport);
  }),
  serve(operations.member.confirmations, async ({ member, held, response, query }) => {
    const { id: ownId, deaths } = member.stats();
    const live = member
      .members()
      .filter((it) => it.id !== ownId && ['alive', 'suspect'].includes(it.status));
    const timeout = AbortSignal.timeout(query.timeout ?? DEFAULT_CONFIRM_MS);
    const signal = AbortSignal.any([held.hold(response), timeout]);
    const answers = await Promise.allSettled(
      live.map(({ id }) => member.store.confirmWith(id, signal)),
    );
    const others = [...live, ...deaths].map(({ id, name, address }) => ({ id, name, address }));
    replyJson(response, 200, {
      confirmed: others.filter((_, at) => answers[at]?.status === 'fulfilled'),
      unconfirmed: others.filter((_, at) => answers[at]?.status !== 'fulfilled'),
    });
  }),
  serve(operations.member.openApi, ({ member, response }) =>
    replyJson(response, 200, openApiDocument({ hasToken: member.token !== undefined })),
  ),
];
