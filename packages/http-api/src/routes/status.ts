import type { Health, StatsReport } from '@uncorded/api/internal';
import { operations } from '@uncorded/api/internal';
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
  serve(operations.member.openApi, ({ member, response }) =>
    replyJson(response, 200, openApiDocument({ hasToken: member.token !== undefined })),
  ),
];
